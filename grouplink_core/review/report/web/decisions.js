// The reviewer's decisions, and the fixes file that they make.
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

// By subject, so that answering a question again replaces the first answer. A decision has:
//   key      which of the subject's answers it is
//   words    what was decided
//   fixes    each [action, record_id, other_id, column, value], applied in the order of deciding
//   mark     one word for it, to show beside what it bears on
//   about    the ids of the groups and records that it bears on
//   moved    the ids of the records that it takes out of their group
//   lead     a record of the group that it makes, if it makes one
const decisions = new Map(storage.get(STORAGE_KEY) ?? []);

const groupOfAnchor = new Map([...groups.values()].flatMap((group) => group.anchors.map((id) => [id, group.id])));
const groupIdOf = (id) => records.get(id)?.group?.id ?? groupOfAnchor.get(id);

// Whether the run would refuse these fixes: a chain of `together` meets a fix that parts.
function contradictory(fixes) {
  const parent = new Map();
  const root = (id) => {
    while (parent.has(id)) id = parent.get(id);
    return id;
  };
  const held = new Set();
  for (const [action, record, other] of fixes) {
    if (action !== "together") continue;
    held.add(record).add(other);
    if (root(record) !== root(other)) parent.set(root(other), root(record));
  }
  return fixes.some(([action, record, other]) =>
    ["apart", "split"].includes(action) ? root(record) === root(other) : ["alone", "drop"].includes(action) && held.has(record));
}

// Whether one of these merges a whole group that another dissolves. The run would go by their order.
function mergesAndDissolves(made) {
  const whole = made.filter(({ fixes }) => !fixes.some(([action]) => action === "split")).flatMap(({ fixes }) => fixes);
  const groupsIn = (...actions) =>
    whole.filter(([action]) => actions.includes(action)).flatMap(([, record, other]) => [record, other].map(groupIdOf));
  const merged = new Set(groupsIn("together", "gather"));
  for (const { action, group } of data.fixes) if (action === "together" || action === "gather") merged.add(group);
  return groupsIn("dissolve").some((id) => id && merged.has(id));
}

function decide(subject, decision) {
  const made = [...[...decisions].filter(([key]) => key !== subject).map(([, other]) => other), decision];
  const ofTheRun = data.fixes.map(({ action, record, other }) => [action, record, other]);
  if (contradictory([...ofTheRun, ...made.flatMap(({ fixes }) => fixes)]) || mergesAndDissolves(made)) {
    refuse("Not recorded: that contradicts an earlier decision, or a fix that this run was given.");
    return false;
  }
  decisions.delete(subject);
  decisions.set(subject, decision);
  saveDecisions(subject);
  return true;
}

function undo(subject) {
  decisions.delete(subject);
  saveDecisions();
}

function saveDecisions(latest) {
  storage.set(STORAGE_KEY, [...decisions]);
  showDecisions(latest);
}

// A button that makes a decision, and takes it back when pressed again.
function choice(label, subject, decision, style) {
  return h("button", {
    type: "button",
    class: style,
    title: decision.words,
    "data-subject": subject,
    "data-key": decision.key,
    "aria-pressed": String(decisions.get(subject)?.key === decision.key),
    onclick: () => (decisions.get(subject)?.key === decision.key ? undo(subject) : decide(subject, decision)),
  }, label);
}

const decisionsAbout = (id) => [...decisions.values()].filter(({ about }) => about.includes(id));
const newName = (group) => decisions.get(`name:${group.id}`)?.key;

// A mark beside a group or a record, which says what has been decided about it.
function mark(id) {
  const element = h("span", { class: "mark", "data-about": id });
  showMark(element);
  return element;
}

function showMark(element) {
  const made = decisionsAbout(element.dataset.about);
  element.textContent = made.at(-1)?.mark ?? "";
  element.title = made.map(({ words }) => words).join("\n");
}

function showDecisions(latest) {
  for (const button of document.querySelectorAll("[data-subject]")) {
    button.setAttribute("aria-pressed", decisions.get(button.dataset.subject)?.key === button.dataset.key);
  }
  document.querySelectorAll("[data-about]").forEach(showMark);
  for (const label of document.querySelectorAll("[data-name-of]")) label.textContent = groupName(groups.get(label.dataset.nameOf));
  const open = data.queue.filter((item) => !decisions.has(subjectOf(item))).length;
  document.getElementById("open-count").textContent = open ? number(open) : "";
  const last = decisions.get(latest);
  showStatus(decisions.size > 0 && [
    h("a", { href: "#decisions" }, `${counted(decisions.size, "decision")} made`),
    last && [
      h("span", { class: "latest" }, text(last.words)),
      last.lead && button("Name it", () => rename(groupOfLead(last)), "small"),
      button("Undo", () => undo(latest), "small"),
    ],
  ]);
}

const refuse = (words) => showStatus(h("span", { class: "alarm" }, words));

function showStatus(content) {
  document.getElementById("status").replaceChildren(...h("p", {}, content).childNodes);
  document.getElementById("outcome").hidden = !content;
  document.getElementById("download").hidden = !decisions.size;
  showTray();
}

function showTray() {
  const tray = document.getElementById("tray");
  tray.hidden = [...tray.children].every((bar) => bar.hidden);
}

function csvLine(cells) {
  const quoted = (cell) => (/[",;\t|\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return cells.map((cell) => quoted(String(cell ?? ""))).join(",");
}

const fixLine = (fix, note) => csvLine([...Array.from({ length: 5 }, (_, place) => fix[place]), note]);

function download(name, lines) {
  // The byte-order mark tells a spreadsheet that the file is UTF-8.
  const isAscii = lines.every((line) => /^[\0-\x7f]*$/.test(line));
  const href = URL.createObjectURL(new Blob([isAscii ? "" : "\ufeff", `${lines.join("\n")}\n`], { type: "text/csv" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function downloadFixes() {
  // A note starts with our words, so a spreadsheet never takes it for a formula.
  const note = (words) => `Review: ${words}`.replace(/\s+/g, " ");
  const lines = [...decisions.values()].flatMap(({ fixes, words }) => fixes.map((fix) => fixLine(fix, note(words))));
  download("fixes.csv", [FIX_HEADER, ...lines]);
}

function decisionsView() {
  const row = ([subject, { words, fixes }]) => h("article", { class: "card decision" },
    h("h3", {}, text(words)),
    button("Undo", () => { undo(subject); arrive(); }, "small"),
    h("pre", {}, text(fixes.map((fix) => fixLine(fix)).join("\n"))));
  return [
    heading("", "Decisions", "They stay in this browser until you download them, and change the groups in the next run. Nothing is sent anywhere."),
    decisions.size ? [...decisions].map(row)
      : h("p", { class: "note" }, "None yet. ", h("a", { href: "#review" }, "Start with the review queue"), ", or tick groups and records on any page."),
    card("To apply them",
      h("p", {}, "Download the fixes, and run again with the file:"),
      h("pre", {}, "grouplink run INPUT -o OUT --fixes fixes.csv"),
      soft("To keep them for every snapshot, add its rows to the end of the project's own ", code("fixes.csv"),
        ". The download holds only the decisions made on this page.")),
  ];
}
