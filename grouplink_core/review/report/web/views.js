// The pages for a group, a record and search results.
const IGNORED = {
  placeholder: "A placeholder, not a real value",
  platform: "A platform that unrelated businesses use",
  shared: "Used by unrelated businesses",
  suspect: "Suspect: it belongs to another business",
  unlikely: "Too unlikely to tie this record to others",
  fix: "Ignored by a fix",
};

const SHORT_CELL = 18;
const LINKING = ["phone", "fax", "url", "email", "dominant"];
const PLACES = ["branch", "city", "region", "location", "country", "address"];

const placeColumns = PLACES.flatMap((meaning) => data.columns.flatMap((column, i) => (column.meaning === meaning ? [i] : [])));
const rowsOf = (record) => counted(record.rows, "row") + (spellingsOf(record).length > 1 ? ", not all written so" : "");
const whereabouts = (record) => (BY_ROWS ? rowsOf(record)
  : text(placeColumns.map((i) => record.cells[i].trim()).filter(Boolean).slice(0, 2).join(", ")));

function leftOut(shown, total, nouns, more = "") {
  return shown < total && h("p", { class: "note" }, `To stay small enough to mail, this page holds ${number(shown)} of the ${number(total)} ${nouns}. `,
    more, "For any other, use ", code("grouplink explain ID_OR_NAME"), ".");
}

function recordColumns(items) {
  const filled = data.columns.map((_, i) => i).filter((i) => i > 0 && items.some((record) => record.cells[i]));
  const style = (i) => (items.every((record) => record.cells[i].trim().length <= SHORT_CELL) ? "tight" : null);
  // The columns that only describe a record go under its name, to leave room for the evidence.
  const links = (i) => LINKING.includes(data.columns[i].meaning);
  const under = (record) => joined([
    text(record.id), record.rows > 1 && rowsOf(record), ...filled.filter((i) => !links(i)).map((i) => cell(record, i)),
  ], " · ");
  return [
    [text(data.columns[0].name), (record) => [recordLink(record), mark(record), h("small", { class: "under" }, under(record))], "wide"],
    ...filled.filter(links).map((i) => [text(data.columns[i].name), (record) => cell(record, i), style(i)]),
  ];
}

function listings(someGroups, someRecords) {
  const home = (record) => (record.group ? groupLink(record.group) : ["alone", record.brand && h("small", { class: "under" }, "known brand ", text(record.brand))]);
  return [
    someGroups.length > 0 && card(capital(NOUNS.groups), groupTable(someGroups.map((group) => tally(group)), 8)),
    someRecords.length > 0 && card(`${capital(NOUNS.member)}s`,
      table([...recordColumns(someRecords), [NOUNS.group, home]], someRecords, { selects: (record) => record })),
  ];
}

function searchView(query) {
  const [count, results] = [h("span", { role: "status" }), h("div", {})];
  const all = search(query);
  // A company of one name is linked to nothing, as a lone site is.
  const isLone = (record) => !record.group || (BY_ROWS && record.group.sites === 1);
  function fill() {
    const [someGroups, someRecords] = setting("lone") ? [[], all.records.filter(isLone)] : [all.groups, all.records];
    count.textContent = `${groupCount(someGroups.length)} and ${counted(someRecords.length, NOUNS.member)} found.`;
    results.replaceChildren(h("div", {}, listings(someGroups, someRecords)));
  }
  fill();
  return [
    heading("Search", text(query || "Everything"), count),
    h("label", { class: "filters" }, field("lone", fill, h("input", { type: "checkbox" })), `Only ${NOUNS.member}s that are on their own`),
    leftOut(records.size, totals.sites, `${NOUNS.member}s`),
    results,
  ];
}

// What counted for and against a name or a value.
function reasons(held) {
  const { pro = [], con = [] } = weighingOf(held) ?? {};
  return pro.length + con.length > 0 && h("ul", { class: "reasons" },
    pro.map((reason) => h("li", { class: "pro" }, text(reason))), con.map((reason) => h("li", { class: "con" }, text(reason))));
}

function described({ column, kind, value }, article = "the") {
  const what = kind === "spelling" ? "spellings" : isName({ kind }) ? "name" : text(column);
  return [`${article} `, what, " ", h("b", {}, text(value)), kind === "local brand" && " in one area"];
}

// A name may tie a site that misspells it, and may not tie one that has it.
function evidenceList(run, values) {
  const tie = (held) => h("li", {},
    h("p", {}, described(held, "The"), h("span", { class: "soft" },
      ` ${held.kind === "spelling" ? "tie" : "ties"} ${number(held.holders)} of ${counted(run.sites, NOUNS.member)}`, held.verdict === "named" && ", where names agree")),
    reasons(held));
  const list = h("ul", { class: "ties" });
  return [list, paged(list, values, tie, 4)];
}

const isPlacedByRun = (record) => !record.decision && record.group?.run === record.home;

function memberList(group) {
  const sureness = (record) => (isPlacedByRun(record) && (record.confidence ?? record.similarity)) || 0;
  const members = [...group.members].sort(BY_ROWS ? heaviestFirst : (a, b) => sureness(a) - sureness(b));
  const how = (record) => (!isPlacedByRun(record) ? "by your decision" : group.sites === 1 ? ""
    : record.similarity == null ? "by a fix or an earlier run" : record.confidence == null ? score(record.similarity) : meter(record.confidence));
  const columns = [...recordColumns(members), [anyFound((run) => run.confidence != null) ? "confidence" : "similarity", how, "right tight"]];
  const results = h("div", {});
  const fill = () => results.replaceChildren(h("div", {}, table(columns, members.filter(matcher(setting("filter"))), { selects: (record) => record })));
  fill();
  return [
    h("div", { class: "filters" }, field("filter", fill, h("input", { type: "text", placeholder: "Filter by name, place or domain", "aria-label": "Filter the members" }))),
    results, leftOut(members.length, group.sites, `${NOUNS.member}s`),
  ];
}

// The records that hold another group's value, which was too little to merge the two.
function bridgesOf({ run, decisions: made }) {
  const line = ({ record, other, ...held }) => {
    const [site, owner] = [records.get(record), presentGroup(other)];
    return h("li", {}, recordLink(site), site.group ? [" of ", sized(site.group)] : ", alone,", " has ", described(held), owner && [" of ", sized(owner)], ".");
  };
  return !made.length && run.bridges?.length > 0 && card(`Bridges to other ${NOUNS.groups}`,
    h("ul", { class: "ties" }, run.bridges.map(line)), run.bridgeCount > run.bridges.length && soft(`The first of ${number(run.bridgeCount)}.`));
}

function toReview(isAbout) {
  const asked = data.queue.filter((item) => item.sides.some(isAbout));
  return asked.length > 0 && [h("h2", { class: "heading" }, "To review"), questions(asked, 2)];
}

function groupView(id) {
  const group = presentGroup(id);
  if (!group) return found.has(id) ? heading("", text(groupName(found.get(id))), "You have dissolved it.") : missing(NOUNS.group, id);
  const { run, decisions: made } = group;
  const siblings = [...groups.values()].filter((other) => group.parent && other.parent === group.parent && other !== group);
  const map = siteMap([{ label: groupName(group), tone: "first", records: [...group.members], spots: group.spots }], { canSelect: true });
  const ties = run?.values && run.sites > 1 && card(made.length ? "What the run found, before your decisions" : `What makes it a ${NOUNS.group}`,
    run.values.length ? evidenceList(run, run.values) : soft("No shared value, only fixes or the likeness of their names."));
  return [
    h("div", { class: "titled" },
      h("div", {}, heading([capital(NOUNS.group), run && [" ", text(run.id)], mark(group)], text(groupName(group)), joined([
        sizeOf([group]) + (BY_ROWS ? ` under ${counted(group.sites, "name")}` : group.rows > group.sites ? ` in ${counted(group.rows, "row")}` : ""),
        withMore(tally(group).categories), withMore(tally(group).regions),
        group.confidence != null && `${percent(group.confidence)} confidence`,
        group.brand && ["known brand ", text(group.brand)],
        siblings.length > 0 && ["one parent with ", joined(siblings.slice(0, 5).map(groupLink), ", ")],
      ], " · "))),
      h("div", { class: "choices" },
        h("label", { class: "button" }, tickFor(group), "Select"),
        button("Rename", () => rename(group)),
        canDissolve(group) && button("Dissolve", () => decide([step("scatter", [group], [])])))),
    made.map(decisionCard),
    h("div", { class: "panels" }, map && card("Where it is", map), ties),
    toReview((side) => presentGroup(side.group) === group),
    card(BY_ROWS ? "Names, the commonest first" : "Members, the least certain first", memberList(group)),
    bridgesOf(group),
  ];
}

function recordView(id) {
  const record = records.get(id);
  if (!record) return missing("record", id);
  const { group, repeats } = record;
  const [near, isByRun] = [presentGroup(record.nearId), isPlacedByRun(record)];
  const how = !isByRun ? ", by your decision." : group?.sites === 1 ? "." : record.similarity == null ? ", by a fix or an earlier run."
    : record.confidence == null ? "." : `, with ${percent(record.confidence)} confidence.`;
  const map = record.spot && siteMap([
    ...(group ? [{ label: groupName(group), tone: "first", records: [...group.members].filter((member) => member !== record), spots: group.spots }] : []),
    { label: record.name, tone: "second", records: [record] },
  ]);
  const cells = data.columns.map((_, i) => i).filter((i) => record.cells[i]);
  const unused = ([column, kind, value, why]) => h("li", {},
    h("p", {}, described({ column, kind, value }, "The"), h("span", { class: "soft" }, `. ${IGNORED[why]}.`)),
    why === "unlikely" && reasons({ kind, value }));
  return [
    h("div", { class: "titled" },
      h("div", {}, heading(["Record ", text(id), mark(record)], text(record.name),
        group ? ["It belongs to ", sized(group), how] : `Alone: in no ${NOUNS.group}.`,
        record.brand && [" It is of the known brand ", text(record.brand), "."],
        near && near !== group && [group ? ` The next likeliest ${NOUNS.group} is ` : ` The nearest ${NOUNS.group} is `, sized(near), "."],
        repeats && [` Its ${NOUNS.member} is in ${counted(record.rows - 1, "more row")}: `, text(repeats.join(", ")), record.rows > repeats.length + 1 ? " …" : "."])),
      h("div", { class: "choices" },
        h("label", { class: "button" }, tickFor(record), "Select"),
        group?.sites > 1 && button(`Take out of its ${NOUNS.group}`, () => decide([step("scatter", [], [record])])),
        h("a", { class: "button", href: address("search", record.name) }, "Namesakes"))),
    record.decision && decisionCard(record.decision),
    h("div", { class: "panels" },
      card("As exported", table([["Column", (i) => text(data.columns[i].name), "soft label"], ["Value", (i) => cell(record, i)]], cells)),
      spellingsOf(record).length > 1 && card("Its other rows", table([["Written as", text]], spellingsOf(record).slice(1), { pageSize: 8 })),
      map && card("Where it is", map),
      isByRun && tiesOf(record).length > 0 && card(`What ties it to its ${NOUNS.group}`, evidenceList(record.home, tiesOf(record))),
      record.ignored && card("What did not count", h("ul", { class: "ties" }, record.ignored.map(unused)))),
    toReview((side) => side.records.includes(id)),
  ];
}

function missing(noun, id) {
  return heading("", "Not on this page", `This report holds no ${noun} `, code(id), ".");
}
