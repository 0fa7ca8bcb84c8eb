// What the run stored, indexed by id, and the search over it.
const dataElement = document.getElementById("data");
const data = JSON.parse(dataElement.textContent);
const totals = JSON.parse(dataElement.dataset.totals);
const NOUN = totals.noun;

// Every group has a row of the table. Those with a view of their own have `members` too.
const groups = new Map(data.table.map(([id, name, sites, size, confidence, anchors, regions, categories, brand, parent]) =>
  [id, { id, name, sites, size, confidence, anchors, regions, categories, brand, parent, isGroup: true }]));
for (const group of data.groups) Object.assign(groups.get(group.id), group, { members: [] });

// A record stands for its site. A row that repeats a site is here only if a question is about it.
const records = new Map();
for (const [id, groupId, part, similarity, cells, holds, ignored, nearId, nearness, confidence, spot, brand, repeats, leadId] of data.records) {
  const group = groups.get(groupId);
  const record = { id, group, part, similarity, cells, holds, ignored, nearness, confidence, spot, brand, repeats, leadId };
  Object.assign(record, { name: cells[0] || id, near: groups.get(nearId) });
  records.set(id, record);
  if (!leadId) group?.members?.push(record);
}
const sites = [...records.values()].filter((record) => !record.leadId);
const loneSites = sites.filter((record) => !record.group);

// As Map.groupBy, which browsers from before 2024 lack.
function groupBy(items, keyOf) {
  const found = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (found.has(key)) found.get(key).push(item);
    else found.set(key, [item]);
  }
  return found;
}

const tiesOf = (record) => record.group?.values?.filter((held) => record.holds?.includes(held.place)) ?? [];
const isBrand = (held) => held.kind.includes("brand");
const valueKey = (kind, value) => `${kind}:${value}`;
const weighings = new Map(data.weighings.map(([kind, value, chance, pro, con]) => [valueKey(kind, value), { chance, pro, con }]));
const weighingOf = ({ kind, value }) => weighings.get(valueKey(kind, value));
const columnOf = (name) => data.columns.findIndex((column) => column.name === name);
const domainOf = (group) => group.values?.find((held) => held.kind === "domain")?.value;

// Groups of one name are told apart by their chief domain, or failing that their region.
const namesakes = new Map();
for (const { name } of groups.values()) namesakes.set(name, namesakes.has(name));
const landmark = (group) => (namesakes.get(group.name) ? domainOf(group) ?? group.regions[0] : undefined);

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// A phone is found however it is punctuated, with or without its country code or trunk zero.
function searchText(texts) {
  return { text: folded(texts.join("\n")), digits: texts.join("\n").replace(/[^\d\n;]/g, "") };
}

function searchTextOf(item) {
  return (item.search ??= searchText(item.isGroup
    ? [item.id, item.name ?? "", item.brand ?? "", ...(item.values ?? []).map((held) => held.value)]
    : [item.id, ...item.cells, item.brand ?? "", ...(item.repeats?.ids ?? [])]));
}

// Whether a group or a record has all that was typed.
function matcher(query) {
  // A pasted web address stands for its domain.
  const words = folded(query).replace(/(?:https?:\/\/(?:www\.)?|www\.)([^\s/?#]*)\S*/g, "$1").split(/\s+/).filter(Boolean);
  const isPhone = /^[\d\s()+./-]{6,}$/.test(query);
  const number = isPhone ? query.replace(/\D/g, "").slice(-9).replace(/^0+/, "") : "";
  return (item) => {
    const { text, digits } = searchTextOf(item);
    return words.every((word) => text.includes(word)) || (number.length > 3 && digits.includes(number));
  };
}

function search(query) {
  const named = matcher(query);
  const exactFirst = (a, b) => (b.id === query) - (a.id === query);
  const found = sites.filter(named);
  const holding = new Set(found.map((record) => record.group));
  const all = [...groups.values()];
  return {
    groups: [...all.filter(named), ...all.filter((group) => holding.has(group) && !named(group))],
    records: found.sort(exactFirst),
  };
}
