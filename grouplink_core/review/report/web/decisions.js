// The reviewer's decisions, and the fixes file that they make.
const FIX_COLUMNS = ["action", "record", "other", "column", "value", "note"];
const FIX_HEADER = "action,record_id,other_id,column,value,note";
const STORAGE_KEY = `grouplink:${dataElement.dataset.hash}`;

// A browser may forbid storage to a local file. The page then forgets on closing, and still works.
const storage = {
  get(key) {
    try { return JSON.parse(localStorage.getItem(key)); } catch { return null; }
  },
  set(key, value) {
    try { localStorage.setItem(key, JSON.stringify(value)); } catch { /* see above */ }
  },
};

// One fix for each subject, so that answering a question again replaces the first answer.
const decisions = new Map(storage.get(STORAGE_KEY) ?? []);

// Whether the run would refuse these fixes: a chain of `together` meets an `apart` or an `alone`.
function contradictory(fixes) {
  const parent = new Map();
  const root = (id) => (parent.has(id) ? root(parent.get(id)) : id);
  const held = new Set();
  for (const { action, record, other } of fixes) {
    if (action !== "together") continue;
    held.add(record).add(other);
    if (root(record) !== root(other)) parent.set(root(record), root(other));
  }
  return fixes.some(({ action, record, other }) =>
    action === "apart" ? root(record) === root(other) : ["alone", "drop"].includes(action) && held.has(record));
}

function decide(subject, fix) {
  const others = [...decisions].filter(([key]) => key !== subject).map(([, made]) => made);
  if (decisions.get(subject)?.action === fix.action) {
    decisions.delete(subject);
  } else if (contradictory([...data.fixes, ...others, fix])) {
    return showDecisions("Not recorded: that contradicts an earlier decision or fix.");
  } else {
    decisions.set(subject, fix);
  }
  storage.set(STORAGE_KEY, [...decisions]);
  showDecisions();
}

// A button that makes a decision, and takes it back when pressed again.
function choice(label, subject, fix, style) {
  return h("button", {
    type: "button",
    class: style,
    title: fix.note,
    "data-subject": subject,
    "data-action": fix.action,
    "aria-pressed": String(decisions.get(subject)?.action === fix.action),
    onclick: () => decide(subject, fix),
  }, label);
}

function showDecisions(refusal) {
  for (const button of document.querySelectorAll("[data-subject]")) {
    const made = decisions.get(button.dataset.subject);
    button.setAttribute("aria-pressed", made?.action === button.dataset.action);
  }
  const open = data.queue.filter((item) => !decisions.has(subjectOf(item))).length;
  document.getElementById("open-count").textContent = open ? number(open) : "";
  document.getElementById("tray").hidden = !decisions.size && !refusal;
  document.getElementById("download").hidden = !decisions.size;
  document.getElementById("status").replaceChildren(
    refusal ? h("span", { class: "alarm" }, refusal)
      : h("a", { href: "#decisions" }, `${counted(decisions.size, "decision")} made`));
}

function fixLine(fix) {
  const quoted = (field) => (/[",;\t|\r\n]|^\s|\s$/.test(field) ? `"${field.replaceAll('"', '""')}"` : field);
  return FIX_COLUMNS.map((column) => quoted(fix[column] ?? "")).join(",");
}

function downloadFixes() {
  const lines = [FIX_HEADER, ...[...decisions.values()].map(fixLine)];
  const href = URL.createObjectURL(new Blob([`${lines.join("\n")}\n`], { type: "text/csv" }));
  h("a", { href, download: "fixes.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// A note starts with our words, so a spreadsheet never takes it for a formula.
const note = (words) => `Review: ${words}`.replace(/\s+/g, " ");

function takeOut(label, record, style) {
  const fix = { action: "alone", record: record.id, note: note(`${record.name} is in no group`) };
  return choice(label, `record:${record.id}`, fix, style);
}

function putIn(label, subject, record, group) {
  const words = `${record.group && record.group !== group ? groupName(record.group) : record.name} belongs with ${groupName(group)}`;
  return choice(label, subject, { action: "together", record: record.id, other: group.anchor, note: note(words) });
}
