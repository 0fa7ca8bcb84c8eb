// The review queue: each question with both its sides and all its answers.
const KINDS = {
  merge: {
    label: "May be one",
    ask: (a, b, { sides: [, side] }) => (side.is_whole ? ["Are ", a, " and ", b, " one group?"]
      : [side.sites > 1 ? `Do these ${number(side.sites)} ` : "Does ", b, " belong to the group ", a, "?"]),
  },
  chain: { label: "May be a group", ask: (a, _, { moves }) => [`Are these ${number(moves)} `, a, " one group?"] },
  dissolve: { label: "May be none", ask: (a) => ["Is ", a, " really one group?"] },
  split: { label: "May be two", ask: (a) => ["Is ", a, " two groups?"] },
  member: { label: "Doubtful member", ask: (a, b) => ["Does ", b, " belong to ", a, "?"] },
  value: {
    label: "Suspect value",
    ask: (a, b, { value: [column, value], sides }) =>
      [b, " has the ", text(column), " ", h("b", {}, text(value)), " of ", sides.length > 1 ? a : "another business", ". Is that a mistake?"],
  },
};
const SIDE_ROWS = 5;
const MARKS = { join: "merged", gather: "merged", split: "split", move: "moved", wrong: "mended", right: "checked" };

const subjectOf = (item) => JSON.stringify([item.kind, item.value, item.sides.map((side) => [side.records[0], side.pattern])]);
const toneOf = (item, place) => (place || (item.sides.length === 1 && item.kind !== "dissolve") ? "second" : "first");

// The records on the page that are on one side of a question.
function membersOf(item, side) {
  const group = groups.get(side.group);
  const fits = ({ column, pattern }) => fitter(columnOf(column), pattern);
  const named = side.records.map((id) => records.get(id));
  if (side.is_whole) return group.members.filter((record) => item.kind !== "member" || record.id !== item.sides[1].records[0]);
  if (side.pattern) return group ? group.members.filter(fits(side)) : side.sites > named.length ? loneSites.filter(fits(side)) : named;
  if (item.kind !== "split") return named;
  const leaves = fits(item.sides[1]);
  return group.members.filter((record) => !leaves(record));
}

// What most of some records have in the columns that describe them, such as "FR 80%, BE 20%".
function spread(members, column) {
  const counts = [...groupBy(members.filter((record) => record.cells[column]), (record) => record.cells[column])];
  const chief = counts.sort((a, b) => b[1].length - a[1].length).slice(0, 2).map(([value]) => value);
  return chief.length > 0 && text(chief.join(", ") + (counts.length > 2 ? ` +${number(counts.length - 2)}` : ""));
}

const fact = (label, content) => content && h("span", {}, h("small", {}, label), " ", content);

// Examples that differ, since five rows of one name say no more than one does.
function examples(members) {
  const byName = [...groupBy(members, (record) => plain(record.name)).values()].sort((a, b) => b.length - a.length);
  const step = Math.max(1, Math.floor(byName.length / SIDE_ROWS));
  const varied = byName.filter((_, place) => place % step === 0).map(([first]) => first);
  return [...new Set([...varied, ...members])];
}

function sidePanel(item, side, place, members) {
  const group = groups.get(side.group);
  const isOne = side.sites === 1;
  const facts = data.columns.map(({ name, facet, meaning }, column) =>
    column > 0 && fact(text(name), isOne ? cell(members[0], column) : (facet || meaning === "multi") && spread(members, column)));
  const domains = new Set(members.flatMap(tiesOf).filter((held) => held.kind === "domain").map((held) => held.value));
  const list = h("ul", {});
  const row = (record) => h("li", {}, tickFor(record), h("span", { class: placeColumns.length > 0 && "clipped" }, recordLink(record), h("small", {}, " ", whereabouts(record))));
  const standing = side.is_whole ? `Group of ${counted(side.sites, NOUN)}`
    : group ? [counted(side.sites, NOUN), " of ", groupLink(group)] : counted(side.sites, `lone ${NOUN}`);
  return h("section", { class: `side ${toneOf(item, place)}` },
    h("h4", {}, side.is_whole ? [tickFor(group), groupLink(group)]
      : [tick(members, `Select these: ${side.title}`), isOne ? recordLink(members[0]) : text(side.title)]),
    h("p", { class: "soft", title: side.pattern && `All whose ${inWords([side.column, side.pattern])}` }, standing, side.is_whole && group.brand && [" · known brand ", text(group.brand)]),
    h("p", { class: "facts" }, facts, !isOne && domains.size > 0 && fact("domain", text([...domains].slice(0, 2).join(", ")))),
    !isOne && [list, paged(list, examples(members), row, SIDE_ROWS)]);
}

function question(item) {
  const { label, ask } = KINDS[item.kind];
  const members = item.sides.map((side) => membersOf(item, side));
  const named = item.sides.map((side, place) => h("b", { class: toneOf(item, place) }, text(side.title)));
  const title = h("h3", {}, ask(named[0], named.at(-1).cloneNode(true), item));
  const moving = item.sides.at(-1);
  const answer = ({ key, label: words, fixes }) => choice(text(words), subjectOf(item), {
    key, fixes, words: `${title.textContent} ${words}`, mark: MARKS[key] ?? "dissolved",
    about: (key === "dissolve first" ? item.sides.slice(0, 1) : key === "join" ? item.sides : [moving])
      .flatMap((side) => (side.is_whole ? side.group : side.records)),
    moved: fixes[0][0] === "split" ? idsOf(members.at(-1)) : [],
  }, key.startsWith("dissolve") && item.kind !== "dissolve" ? "quiet" : null);
  const map = siteMap(item.sides.map((side, place) =>
    ({ label: side.title, tone: toneOf(item, place), records: members[place], spots: side.is_whole ? groups.get(side.group).spots : [] })));
  return h("article", { class: `card question ${item.kind}` },
    h("p", { class: "eyebrow" }, h("b", {}, label), ` · ${percent(item.chance)} chance that the run is wrong · ${counted(item.moves, NOUN)} would move`),
    title,
    item.reasons.length > 0 && soft(text(item.reasons.join(" "))),
    item.kind === "dissolve" && groups.get(moving.group).values.slice(0, 1).map(reasons),
    h("div", { class: "sides" }, item.sides.map((side, place) => sidePanel(item, side, place, members[place])), map),
    h("div", { class: "choices" }, item.answers.map(answer)));
}

function questions(items, pageSize) {
  const list = h("div", {});
  return [list, paged(list, items, question, pageSize)];
}

function reviewView(kind) {
  if (!Object.hasOwn(KINDS, kind)) kind = "";
  const ofKind = (wanted) => data.queue.filter((item) => !wanted || item.kind === wanted);
  const tab = (key, label) => (!key || ofKind(key).length > 0) && h("a", { href: address("review", key), "aria-current": key === kind && "true" },
    `${label} ${number(ofKind(key).length)}`);
  const total = kind ? totals.doubts[kind] : Object.values(totals.doubts).reduce((a, b) => a + b);
  const items = ofKind(kind);
  return [
    heading("", "Review", `Ordered by what an answer is worth: the chance that the run is wrong, times the ${NOUN}s that would move. `,
      "What you answer is not asked again. Press an answer again to take it back. ",
      h("span", { class: "keys" }, h("kbd", {}, "j"), " and ", h("kbd", {}, "k"), " move between questions, and ", h("kbd", {}, "1"), " to ", h("kbd", {}, "4"), " answer.")),
    h("div", { class: "tabs" }, tab("", "All"), Object.entries(KINDS).map(([key, { label }]) => tab(key, label))),
    items.length ? questions(items, 10) : h("p", { class: "note" }, "Nothing to review here."),
    total > items.length && h("p", { class: "note" }, `This page holds the top ${number(items.length)} of ${number(total)}.`),
  ];
}
