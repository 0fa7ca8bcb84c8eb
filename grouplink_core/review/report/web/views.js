// The pages for groups, records and search results.
const IGNORED = {
  placeholder: "A placeholder, not a real value",
  platform: "A platform that unrelated businesses use",
  shared: "Used by unrelated businesses",
  suspect: "Suspect: it belongs to another business",
  fix: "Ignored by a fix",
};

const SHORT_CELL = 18;
const DESCRIPTIONS = ["category", "location", "country", "multi"];

const roleOf = (record) => (!record.group ? "alone" : record.part ? "core" : "satellite");
const role = (record) => [h("i", { class: `dot ${roleOf(record)}` }), ` ${roleOf(record)}`];

function leftOut(shown, total, nouns) {
  return shown < total && h("p", { class: "note" },
    `This page holds ${number(shown)} of the ${number(total)} ${nouns}. For any record, use `, code("grouplink explain ID"), ".");
}

function recordColumns(items) {
  const filled = data.columns.map((_, i) => i).filter((i) => i > 0 && items.some((record) => record.cells[i]));
  const style = (i) => (items.every((record) => record.cells[i].trim().length <= SHORT_CELL) ? "tight" : null);
  // The columns that only describe a record go under its name, to leave room for the evidence.
  const describes = (i) => DESCRIPTIONS.includes(data.columns[i].meaning);
  const under = (record) => joined([text(record.id), ...filled.filter(describes).map((i) => cell(record, i))], " · ");
  return [
    [text(data.columns[0].name), (record) => [recordLink(record), h("small", { class: "under" }, under(record))]],
    ...filled.filter((i) => !describes(i)).map((i) => [text(data.columns[i].name), (record) => cell(record, i), style(i)]),
  ];
}

function groupTable(items, pageSize) {
  return table([
    ["Group", groupLink],
    ["Most shared values", chiefValues, "soft"],
    ["Bridges", (group) => group.bridgeCount > 0 && number(group.bridgeCount), "right alarm"],
    ["Records", (group) => number(group.size), "right"],
  ], items, pageSize);
}

function groupsView() {
  return [
    heading("", counted(totals.groups, "group"), "The largest first."),
    leftOut(data.groups.length, totals.groups, "groups"),
    data.groups.length > 0 && h("div", { class: "card" }, groupTable(data.groups, 50)),
  ];
}

function searchView(query) {
  const found = search(query);
  const columns = [...recordColumns(found.records), ["group", (record) => (record.group ? groupLink(record.group) : "alone")]];
  return [
    heading("Search", text(query), h("span", { role: "status" },
      `${counted(found.groups.length, "group")} and ${counted(found.records.length, "record")} found.`)),
    leftOut(records.size, totals.records, "records"),
    found.groups.length > 0 && card("Groups", groupTable(found.groups, 8)),
    found.records.length > 0 && card("Records", table(columns, found.records)),
  ];
}

function evidenceTable(values) {
  // A brand is no cell's value, and a switchboard's prefix is no number that a fix could name.
  const canIgnore = (held) => !isBrand(held) && (held.kind !== "phone" || /^\d+$/.test(held.value));
  const ignore = (held) => choice("Ignore", `value:${valueKey(held.kind, held.value)}`,
    { action: "ignore", column: held.column, value: held.value, note: note(`${held.value} is no evidence anywhere`) }, "small");
  const reach = (held) => (held.kind === "local brand" ? "its holders in one location"
    : held.verdict === "owned" ? "its holders, as one business owns it" : "holders whose names agree");
  return table([
    ["Value", (held) => text(held.value)],
    ["Kind", (held) => text(isBrand(held) ? held.kind : held.column), "soft"],
    ["Links", reach, "soft"],
    ["Members", (held) => number(held.holders), "right"],
    ["", (held) => canIgnore(held) && ignore(held), "right"],
  ], values, 8);
}

function groupView(id) {
  const group = groups.get(id);
  if (!group?.members) return missing("group", id);
  const members = [...group.members].sort((a, b) =>
    Boolean(a.part) - Boolean(b.part) || (a.similarity ?? 0) - (b.similarity ?? 0));
  const asked = data.queue.filter((item) => item.group === id || (item.other === id && item.kind !== "weak"));
  const columns = [
    ...recordColumns(members),
    ["role", role, "tight"],
    ["similarity", (record) => (record.similarity == null ? "by a fix" : score(record.similarity)), "right"],
    ["", (record) => takeOut("Take out", record, "small"), "right"],
  ];
  return [
    heading(["Group ", text(group.id)], text(groupName(group)),
      `${counted(group.size, "record")}, `,
      !group.cores.length ? "held by fixes." : !group.satellites ? `all in ${counted(group.cores.length, "core")}.`
        : `${number(group.size - group.satellites)} of them in ${counted(group.cores.length, "core")}.`,
      group.bridgeCount > 0 && h("span", { class: "alarm" }, ` ${counted(group.bridgeCount, "bridge")} to records outside it.`)),
    card("What holds it together", picture(group)),
    asked.length > 0 && [h("h2", { class: "heading" }, "To review"), questions(asked, 3)],
    group.values.length > 0 && card("Evidence", evidenceTable(group.values), leftOut(group.values.length, group.valueCount, "shared values")),
    card("Members, the least certain first", table(columns, members), leftOut(members.length, group.size, "members")),
  ];
}

function recordView(id) {
  const record = records.get(id);
  if (!record) return missing("record", id);
  const { group, near } = record;
  const asked = data.queue.filter((item) => item.record === id);
  const ties = tiesOf(record);
  const how = record.similarity == null ? ", held by a fix." : `, at similarity ${score(record.similarity)}.`;
  return [
    heading(["Record ", text(id)], text(record.name),
      group ? [group.members ? (record.part ? "In a core of " : "A satellite of ") : "In ", sized(group), how] : "Alone: in no group.",
      near && [group ? " Runner-up: " : " Nearest group: ", sized(near), `, at ${score(record.nearness)}.`]),
    asked.map(question),
    card("As exported", table([["Column", (i) => text(data.columns[i].name), "soft label"], ["Value", (i) => cell(record, i)]],
      data.columns.map((_, i) => i))),
    ties.length > 0 && card("What ties it to its group", evidenceTable(ties)),
    record.ignored && card("Values that did not count", table([
      ["Column", ([column]) => text(column), "soft"], ["Value", ([, value]) => text(value)], ["Why", ([, , why]) => IGNORED[why]],
    ], record.ignored)),
    h("div", { class: "tabs" },
      group ? takeOut("Take out of its group", record) : near?.anchor && putIn("Add to the nearest group", `record:${id}`, record, near),
      h("a", { href: address("search", record.name) }, "Records of this name")),
  ];
}

function missing(noun, id) {
  return heading("", "Not on this page", `This report holds no ${noun} `, code(id), ".");
}
