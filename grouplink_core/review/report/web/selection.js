// The groups and records that are ticked, on whichever page, and what can be done with them.
const SELECTED_SHOWN = 4;
const selection = new Set();
const ticks = new WeakMap();

function select(items, isOn) {
  for (const item of items) selection[isOn ? "add" : "delete"](item);
  showSelection();
}

// A box for one item, or for all that a table holds.
function tick(items, label) {
  const box = h("input", { type: "checkbox", class: "tick", "aria-label": label, onclick: () => select(items, box.checked) });
  ticks.set(box, items);
  showTick(box);
  return box;
}

const tickFor = (item) => tick([item], `Select ${item.isGroup ? `the ${NOUNS.group} ${groupName(item)}` : item.name}`);

function showTick(box) {
  const items = ticks.get(box);
  box.checked = items.length > 0 && items.every((item) => selection.has(item));
  box.indeterminate = !box.checked && items.some((item) => selection.has(item));
}

const ticked = () => [true, false].map((isGroup) => [...selection].filter((item) => Boolean(item.isGroup) === isGroup).sort(heaviestFirst));

// The groups of a merge, the one that takes in the rest first. With no group ticked, that is the one
// with most ticked members: a shop and one store of a chain make the shop join the chain.
function mergedGroups(given, chosen) {
  const homes = groupBy(chosen.filter((site) => site.group), (site) => site.group);
  const likeliest = [...homes.keys()].sort((a, b) => homes.get(b).length - homes.get(a).length || heaviestFirst(a, b));
  return sorted(given.length ? given : likeliest.slice(0, 1), chosen).whole.sort(heaviestFirst);
}

function showSelection() {
  for (const item of selection) if (item.isGroup && groups.get(item.id) !== item) selection.delete(item);
  document.querySelectorAll(".tick").forEach(showTick);
  redrawMaps();
  const bar = document.getElementById("selection");
  bar.hidden = !selection.size;
  bar.replaceChildren(...(selection.size ? selectionBar(...ticked()) : []));
  showTray();
}

function selectionBar(given, chosen) {
  const { whole, parts, loose } = sorted(given, chosen);
  const merged = mergedGroups(given, chosen);
  const joining = chosen.filter((site) => !merged.includes(site.group));
  const [canMerge, hasMembers] = [merged.length + joining.length > 1, [...parts.keys()].some(Boolean)];
  const counts = [given.length > 0 && groupCount(given.length), chosen.length > 0 && counted(chosen.length, NOUNS.member)];
  const chip = (item) => h("button", { type: "button", class: "small chip", title: "Untick it", onclick: () => select([item], false) },
    text(item.isGroup ? groupName(item) : item.name));
  const action = (label, isPossible, hint, onclick) => h("button", { type: "button", disabled: !isPossible, title: hint, onclick }, label);
  return [
    h("p", { class: "chosen" },
      h("a", { href: "#selection" }, `${counts.filter(Boolean).join(" and ")} selected`),
      [...given, ...chosen].slice(0, SELECTED_SHOWN).map(chip), selection.size > SELECTED_SHOWN && "…",
      button("Clear", () => select([...selection], false), "small")),
    h("p", { class: "soft result" }, canMerge && ["A merge makes “", text(resultingName(merged, joining)), `”, with ${sizeOf([...merged, ...joining])}.`]),
    h("div", { class: "choices" },
      action("Merge", canMerge, `Make one ${NOUNS.group} of these`, () => decide([step("join", merged, joining)])),
      action("Split off", hasMembers && !given.length, `Make a new ${NOUNS.group} of just these`, () => decide([step("part", [], chosen)])),
      action(whole.length || !hasMembers ? "Dissolve" : "Take out", hasMembers || whole.some(canDissolve), "Leave each of them on its own",
        () => decide([step("scatter", given, chosen)])),
      action("Rename", whole.length === 1 && !loose.length, "Give it another name", () => rename(whole[0]))),
  ];
}

const canDissolve = (group) => !BY_ROWS || group.members.size > 1;

function selectionView() {
  return [heading("", "Selection", "Untick what should not be in it."), listings(...ticked())];
}
