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
const whereabouts = (record) => text(placeColumns.map((i) => record.cells[i].trim()).filter(Boolean).slice(0, 2).join(", "));

function leftOut(shown, total, nouns) {
  return shown < total && h("p", { class: "note" },
    `This page holds ${number(shown)} of the ${number(total)} ${nouns}. For any other, use `, code("grouplink explain ID_OR_NAME"), ".");
}

function recordColumns(items) {
  const filled = data.columns.map((_, i) => i).filter((i) => i > 0 && items.some((record) => record.cells[i]));
  const style = (i) => (items.every((record) => record.cells[i].trim().length <= SHORT_CELL) ? "tight" : null);
  // The columns that only describe a record go under its name, to leave room for the evidence.
  const links = (i) => LINKING.includes(data.columns[i].meaning);
  const under = (record) => joined([
    text(record.id), record.repeats && `${number(record.repeats.count + 1)} rows`, ...filled.filter((i) => !links(i)).map((i) => cell(record, i)),
  ], " · ");
  return [
    [text(data.columns[0].name), (record) => [recordLink(record), mark(record.id), h("small", { class: "under" }, under(record))], "wide"],
    ...filled.filter(links).map((i) => [text(data.columns[i].name), (record) => cell(record, i), style(i)]),
  ];
}

function searchView(query) {
  const found = search(query);
  const home = (record) => (record.group ? groupLink(record.group) : ["alone", record.brand && h("small", { class: "under" }, "known brand ", text(record.brand))]);
  return [
    heading("Search", text(query), h("span", { role: "status" },
      `${counted(found.groups.length, "group")} and ${counted(found.records.length, NOUN)} found.`)),
    leftOut(records.size, totals.sites, `${NOUN}s`),
    found.groups.length > 0 && card("Groups", groupTable(found.groups, 8)),
    found.records.length > 0 &&
      card(`${capital(NOUN)}s`, table([...recordColumns(found.records), ["group", home]], found.records, { canSelect: true })),
  ];
}

// What counted for and against a name or a value.
function reasons(held) {
  const { pro = [], con = [] } = weighingOf(held) ?? {};
  return pro.length + con.length > 0 && h("ul", { class: "reasons" },
    pro.map((reason) => h("li", { class: "pro" }, text(reason))), con.map((reason) => h("li", { class: "con" }, text(reason))));
}

function evidenceList(group, values) {
  // A brand is no cell's value, and a switchboard's prefix is no number that a fix could name.
  const canIgnore = (held) => !isBrand(held) && (held.kind !== "phone" || /^\d+$/.test(held.value));
  const ignore = (held) => choice("Ignore", `value:${valueKey(held.kind, held.value)}`,
    { key: "ignore", words: `${held.value} is no evidence anywhere`, fixes: [["ignore", null, null, held.column, held.value]], about: [] }, "small");
  const tie = (held) => h("li", {},
    h("p", {}, isBrand(held) ? "The name " : ["The ", text(held.column), " "], h("b", {}, text(held.value)),
      held.kind === "local brand" && " in one area",
      h("span", { class: "soft" }, `, on ${number(held.holders)} of ${counted(group.sites, NOUN)}`, held.verdict === "named" && " whose names agree")),
    canIgnore(held) && ignore(held),
    reasons(held));
  const list = h("ul", { class: "ties" });
  return [list, paged(list, values, tie, 4)];
}

function memberList(group) {
  const sureness = (record) => record.confidence ?? record.similarity ?? 0;
  const members = [...group.members].sort((a, b) => sureness(a) - sureness(b) || Boolean(a.part) - Boolean(b.part));
  const how = (record) => (record.similarity == null ? "by a fix" : record.confidence == null ? score(record.similarity) : meter(record.confidence));
  const columns = [...recordColumns(members), [group.confidence == null ? "similarity" : "confidence", how, "right tight"]];
  const results = h("div", {}, table(columns, members, { canSelect: true }));
  const filter = h("input", { type: "text", placeholder: "Filter by name, place or domain", "aria-label": "Filter the members" });
  filter.addEventListener("input", () => {
    const passing = members.filter(matcher(filter.value));
    results.replaceChildren(h("div", {}, table(columns, passing, { canSelect: true })));
  });
  return [h("div", { class: "filters" }, filter), results, leftOut(members.length, group.sites, "members")];
}

function groupView(id) {
  const group = groups.get(id);
  if (!group?.members) return missing("group", id);
  const asked = data.queue.filter((item) => item.sides.some((side) => side.group === id));
  const siblings = [...groups.values()].filter((other) => group.parent && other.parent === group.parent && other !== group);
  const map = siteMap([{ label: groupName(group), tone: "first", records: group.members, spots: group.spots }], { canSelect: true });
  const ties = group.values.length ? evidenceList(group, group.values) : soft("No shared value, only fixes or the likeness of their names.");
  return [
    h("div", { class: "titled" },
      h("div", {}, heading(["Group ", text(group.id), mark(group.id)], nameOf(group), joined([
        counted(group.sites, NOUN) + (group.size > group.sites ? ` in ${counted(group.size, "row")}` : ""),
        withMore(group.categories), withMore(group.regions),
        group.confidence != null && `${percent(group.confidence)} confidence`,
        group.brand && ["known brand ", text(group.brand)],
        siblings.length > 0 && ["one parent with ", joined(siblings.slice(0, 5).map(groupLink), ", ")],
      ], " · "))),
      h("div", { class: "choices" },
        h("label", { class: "button" }, tickFor(group), "Select"),
        button("Rename", () => rename(group)),
        choice("Dissolve", `group:${group.id}`, dissolving(group)))),
    h("div", { class: "panels" }, map && card("Where it is", map), card("What makes it a group", ties)),
    asked.length > 0 && [h("h2", { class: "heading" }, "To review"), questions(asked, 2)],
    card("Members, the least certain first", memberList(group)),
    card("How its evidence connects", picture(group)),
  ];
}

function recordView(id) {
  const record = records.get(id);
  if (!record) return missing("record", id);
  const { group, near, repeats } = record;
  const asked = data.queue.filter((item) => item.sides.some((side) => !side.is_whole && side.records.includes(id)));
  const ties = tiesOf(record);
  const how = record.similarity == null ? ", held by a fix." : record.confidence == null ? "." : `, with ${percent(record.confidence)} confidence.`;
  const others = group?.members?.filter((member) => member !== record) ?? [];
  const map = record.spot && siteMap([
    ...(group ? [{ label: groupName(group), tone: "first", records: others, spots: group.spots }] : []),
    { label: record.name, tone: "second", records: [record] },
  ]);
  const cells = data.columns.map((_, i) => i).filter((i) => record.cells[i]);
  const unused = ([column, kind, value, why]) => h("li", {},
    h("p", {}, isBrand({ kind }) ? "The name " : ["The ", text(column), " "], h("b", {}, text(value)), h("span", { class: "soft" }, `. ${IGNORED[why]}.`)),
    why === "unlikely" && reasons({ kind, value }));
  return [
    h("div", { class: "titled" },
      h("div", {}, heading(["Record ", text(id), mark(id)], text(record.name),
        group ? ["It belongs to ", sized(group), how] : "Alone: in no group.",
        record.brand && [" It is of the known brand ", text(record.brand), "."],
        near && [group ? " The next likeliest group is " : " The nearest group is ", sized(near), "."],
        repeats && [` Its site is in ${counted(repeats.count, "more row")}: `, text(repeats.ids.join(", ")), repeats.count > repeats.ids.length ? " …" : "."])),
      h("div", { class: "choices" },
        h("label", { class: "button" }, tickFor(record), "Select"),
        group && choice("Take out of its group", `record:${id}`, takingOut(record)),
        h("a", { class: "button", href: address("search", record.name) }, "Namesakes"))),
    h("div", { class: "panels" },
      card("As exported", table([["Column", (i) => text(data.columns[i].name), "soft label"], ["Value", (i) => cell(record, i)]], cells)),
      map && card("Where it is", map),
      ties.length > 0 && card("What ties it to its group", evidenceList(group, ties)),
      record.ignored && card("What did not count", h("ul", { class: "ties" }, record.ignored.map(unused)))),
    asked.length > 0 && [h("h2", { class: "heading" }, "To review"), questions(asked, 2)],
  ];
}

function missing(noun, id) {
  return heading("", "Not on this page", `This report holds no ${noun} `, code(id), ".");
}

// The first page is written with the file, so that it shows without a script. This adds to it.
function completeOverview() {
  for (const head of document.querySelectorAll("[data-group]")) {
    const group = groups.get(head.dataset.group);
    if (group) head.prepend(tickFor(group));
  }
  const members = [...groups.values()].filter((group) => group.members);
  const layer = { label: "In a group", tone: "first", records: sites.filter((record) => record.group), spots: members.flatMap(({ spots }) => spots) };
  const [panel, map] = [document.getElementById("whole-map"), siteMap([layer])];
  if (map) panel.append(map);
  if (map) panel.hidden = false;
  else panel.remove();
}
