// The review queue: three kinds of question, each with its answers.
const KINDS = {
  suspect: { label: "Suspect value", ask: askSuspect },
  weak: { label: "Weak member", ask: askWeak },
  near: { label: "Nearly merged", ask: askNear },
};

function subjectOf(item) {
  if (item.kind === "weak") return `record:${item.record}`;
  return JSON.stringify(item.kind === "near" ? [item.group, item.other] : [item.kind, item.record, item.column]);
}

const fact = (label, content) => content && h("span", {}, h("small", {}, label), " ", content);
const cellsOf = (record) =>
  [fact("id", text(record.id)), ...data.columns.map(({ name }, i) => i > 0 && fact(text(name), cell(record, i)))];

function askSuspect(item, record, group, other) {
  const wrong = {
    action: "set", record: record.id, column: item.column, value: item.mended,
    note: note(`${item.values.join(" and ")} is not the ${item.column} of ${record.name}`),
  };
  return {
    claim: [recordLink(record), " has the ", text(item.column), " ", h("b", { class: "alarm" }, text(item.values.join(" and "))),
      ", which belongs to ", other ? sized(other) : "another business"],
    detail: [fact("group", group ? sized(group) : "none"), cellsOf(record)],
    choices: [
      choice("Value is wrong", subjectOf(item), wrong),
      other && putIn(group ? "Merge groups" : "Add to group", subjectOf(item), record, other),
    ],
  };
}

function askWeak(item, record, group, other) {
  return {
    claim: [recordLink(record), " joined ", sized(group), " at similarity ", h("b", {}, score(record.similarity)),
      other && [", and reached ", h("b", {}, score(item.similarity)), " to ", sized(other)]],
    detail: cellsOf(record),
    choices: [record.id !== group.anchor && putIn("Keep", subjectOf(item), record, group), takeOut("Take out", record)],
  };
}

function askNear(item, _, group, other) {
  const fix = (action, words) => ({
    action, record: group.anchor, other: other.anchor,
    note: note(`${groupName(group)} and ${groupName(other)} are ${words}`),
  });
  const known = (label, side) => side.values.length > 0 && fact(label, chiefValues(side));
  return {
    claim: [sized(group), " and ", sized(other), " were kept apart"],
    detail: [
      item.values?.length > 0 && fact("both hold", text(item.values.join(", "))),
      item.similarity != null && fact("similarity", score(item.similarity)),
      known("the first is held by", group),
      known("the second by", other),
    ],
    choices: [
      choice("Keep apart", subjectOf(item), fix("apart", "two groups")),
      choice("Merge groups", subjectOf(item), fix("together", "one group")),
    ],
  };
}

function question(item) {
  const { label, ask } = KINDS[item.kind];
  const { claim, detail, choices } = ask(item, records.get(item.record), groups.get(item.group), groups.get(item.other));
  return h("article", { class: `card question ${item.kind}` },
    h("div", {},
      h("p", { class: "eyebrow" }, h("b", {}, label), ` · ${counted(item.pairs, "pair")} at stake`),
      h("h3", {}, claim),
      h("p", { class: "facts" }, detail)),
    h("div", { class: "choices" }, choices));
}

function questions(items, pageSize) {
  const list = h("div", {});
  return [list, paged(list, items, question, pageSize)];
}

function reviewView(kind) {
  if (!Object.hasOwn(KINDS, kind)) kind = "";
  const ofKind = (wanted) => data.queue.filter((item) => !wanted || item.kind === wanted);
  const tab = (key, label) => h("a", { href: address("review", key), "aria-current": key === kind && "true" },
    `${label} ${number(ofKind(key).length)}`);
  const total = kind ? totals.doubts[kind] : Object.values(totals.doubts).reduce((a, b) => a + b);
  const items = ofKind(kind);
  return [
    heading("", "Review", "What the run was least sure of, ordered by how many pairs of records your answer would join or part. ",
      "Each answer becomes a line of a fixes file. Press it again to take it back. ",
      h("span", { class: "keys" }, h("kbd", {}, "j"), " and ", h("kbd", {}, "k"), " move between questions.")),
    h("div", { class: "tabs" }, tab("", "All"), tab("suspect", "Suspect values"), tab("weak", "Weak members"), tab("near", "Nearly merged")),
    items.length ? questions(items, 30) : h("p", { class: "note" }, "Nothing to review here."),
    total > items.length && h("p", { class: "note" }, `This page holds the top ${number(items.length)} of ${number(total)}.`),
  ];
}

function decisionsView() {
  const columns = [
    ["Decision", ([, fix]) => fix.note.replace("Review: ", "")],
    ["Fix", ([, fix]) => code(fixLine({ ...fix, note: "" }))],
    ["", ([subject, fix]) => choice("Include", subject, fix, "small"), "right"],
  ];
  return [
    heading("", "Decisions", "They stay in this browser until you download them. Nothing is sent anywhere."),
    decisions.size ? card("Your decisions", table(columns, [...decisions], 100))
      : h("p", { class: "note" }, "None yet. ", h("a", { href: "#review" }, "Start with the review queue.")),
    card("To apply them",
      h("p", {}, "Download the fixes, and run again with the file:"),
      h("pre", {}, "grouplink run INPUT -o OUT --fixes fixes.csv"),
      soft("To keep them for every snapshot, add its rows to the project's own ", code("fixes.csv"),
        ". The download holds only the decisions made on this page.")),
  ];
}
