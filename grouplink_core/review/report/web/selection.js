// The groups and records that are ticked, on whichever page, and what can be done with them.
const selection = new Set();
const ticks = new WeakMap();

function select(items, isOn) {
  for (const item of items) selection[isOn ? "add" : "delete"](item);
  showSelection();
}

const clearSelection = () => select([...selection], false);

// A box for one item, or for all that a table holds.
function tick(items, label) {
  const box = h("input", { type: "checkbox", class: "tick", "aria-label": label, onclick: () => select(items, box.checked) });
  ticks.set(box, items);
  showTick(box);
  return box;
}

const tickFor = (item) => tick([item], `Select ${item.isGroup ? `the group ${groupName(item)}` : item.name}`);

function showTick(box) {
  const items = ticks.get(box);
  box.checked = items.length > 0 && items.every((item) => selection.has(item));
  box.indeterminate = !box.checked && items.some((item) => selection.has(item));
}

function showSelection() {
  document.querySelectorAll(".tick").forEach(showTick);
  redrawMaps();
  const items = [...selection];
  const { whole, parts, lone } = sorted(items);
  const groupCount = items.filter((item) => item.isGroup).length;
  const counts = [[groupCount, "group"], [items.length - groupCount, NOUN]].filter(([count]) => count);
  // Some member must stay for the others to leave, and the page may hold no other.
  const canLeave = [...parts].every(([group, chosen]) => anchorsOf(group, chosen).length);
  const action = (label, isPossible, hint, act) => h("button", {
    type: "button", disabled: !isPossible || !canLeave, title: hint, onclick: () => act(items) && clearSelection(),
  }, label);
  const bar = document.getElementById("selection");
  bar.hidden = !items.length;
  bar.replaceChildren(
    h("p", {}, h("b", {}, counts.map((count) => counted(...count)).join(" and ")), " selected ", button("Clear", clearSelection, "small")),
    h("div", { class: "choices" },
      action("Merge", whole.length + parts.size + lone.length > 1, "Make one group of all these", merge),
      action("Split off", parts.size === 1 && !whole.length && !lone.length, "Make a group of their own out of some members of one group", splitOff),
      action(whole.length || !parts.size ? "Dissolve" : "Take out", whole.length + parts.size > 0, "Leave each of them alone", dissolve),
      action("Rename", whole.length === 1 && !parts.size && !lone.length, "Give one group another name", () => rename(whole[0]))));
  showTray();
}
