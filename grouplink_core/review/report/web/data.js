// The groups and sites as the decisions leave them, and the search over them.
const dataElement = document.getElementById("data");
const data = JSON.parse(dataElement.textContent);
const totals = JSON.parse(dataElement.dataset.totals);
const NOUNS = totals.nouns;
// A company's rows of one name move as one, like a site's. But it is the rows that count.
const BY_ROWS = totals.preset === "companies";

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

const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);
const weightOf = (item) => (BY_ROWS ? item.rows : item.sites);
const heaviestFirst = (a, b) => weightOf(b) - weightOf(a);
const facetColumn = (facet) => data.columns.findIndex((column) => column.facet === facet);

// What the run found. It never changes. `unseen` counts the members that are off the page, by
// region and category, and `anchor` is the id of one of them.
const found = new Map(data.table.map(([id, name, confidence, brand, parent, anchor, portions]) => {
  const unseen = portions.map(([region, category, sites, rows]) => ({ region, category, sites, rows }));
  return [id, { id, name, confidence, brand, parent, anchor, unseen, members: [], spots: [] }];
}));
for (const evidence of data.groups) Object.assign(found.get(evidence.id), evidence);

// A record stands for its site. `home` is the run's group, and `group` the present one.
const records = new Map();
const [REGION, CATEGORY] = ["region", "category"].map(facetColumn);
for (const [id, groupId, rows, cells, similarity, confidence, spot, brand, holds, ignored, nearId, repeats, others, isCut, hasOwnNames] of data.records) {
  const record = { id, rows, cells, similarity, confidence, spot, brand, holds, ignored, nearId, repeats, isCut, hasOwnNames };
  Object.assign(record, { sites: 1, name: cells[0] || id, home: found.get(groupId), others: others ?? [] });
  Object.assign(record, { region: cells[REGION], category: cells[CATEGORY] });
  records.set(id, record);
  record.home?.members.push(record);
}
const sites = [...records.values()];
for (const run of found.values()) recount(run);

// The present groups, by id. One that the run made has that as `run`, and `decisions` has those that changed it.
const groups = new Map();

function recount(group) {
  const portions = [...group.members, ...group.unseen];
  Object.assign(group, { sites: sum(portions, (one) => one.sites), rows: sum(portions, (one) => one.rows), search: null, tally: null });
}

const spellingsOf = (site) => [site.name, ...site.others.filter(([column]) => !column).map(([, cell]) => cell)];
const tiesOf = (record) => record.home?.values?.filter((held) => record.holds?.includes(held.place)) ?? [];
const isName = ({ kind }) => kind.includes("brand") || kind === "spelling";
const valueKey = (kind, value) => `${kind}:${value}`;
const weighings = new Map(data.weighings.map(([kind, value, chance, pro, con]) => [valueKey(kind, value), { chance, pro, con }]));
const weighingOf = ({ kind, value }) => weighings.get(valueKey(kind, value));
const domainOf = (group) => group.run?.values?.find((held) => held.kind === "domain")?.value;

// As in linking, case, accents, spaces, punctuation and "and" tell no names apart.
const squashed = (text) => plain(text.normalize("NFKC")).replace(/\band\b(?=.)| /g, "");

function searchTextOf(item) {
  if (item.search) return item.search;
  const texts = item.isGroup
    ? [item.run?.id, item.name, item.brand, ...(item.run?.values ?? []).map((held) => held.value)]
    : [item.id, ...item.cells, item.brand, ...(item.repeats ?? []), ...item.others.map(([, cell]) => cell)];
  const filled = texts.filter(Boolean);
  return (item.search = { text: filled.map(squashed).join("\n"), digits: filled.join("\n").replace(/[^\d\n;]/g, "") });
}

// Whether a group or a record has all that was typed.
function matcher(query) {
  // A pasted web address stands for its domain.
  const words = query.replace(/(?:https?:\/\/(?:www\.)?|www\.)([^\s/?#]*)\S*|\sand\s/gi, " $1").split(/\s+/).map(squashed).filter(Boolean);
  // A phone is found however it is punctuated, with or without its country code or trunk zero.
  const isPhone = /^[\d\s()+./-]{6,}$/.test(query);
  const number = isPhone ? query.replace(/\D/g, "").slice(-9).replace(/^0+/, "") : "";
  return (item) => {
    const { text, digits } = searchTextOf(item);
    return number.length > 3 ? digits.includes(number) : words.every((word) => text.includes(word));
  };
}

function search(query) {
  const named = matcher(query);
  const exactFirst = (a, b) => (b.id === query) - (a.id === query);
  const fitting = sites.filter(named);
  const holding = new Set(fitting.map((record) => record.group));
  const all = [...groups.values()].sort(heaviestFirst);
  return {
    groups: [...all.filter(named), ...all.filter((group) => holding.has(group) && !named(group))],
    records: fitting.sort(exactFirst),
  };
}
