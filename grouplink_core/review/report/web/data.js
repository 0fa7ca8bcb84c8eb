// What the run stored, indexed by id, and the search over it.
const dataElement = document.getElementById("data");
const data = JSON.parse(dataElement.textContent);
const totals = JSON.parse(dataElement.dataset.totals);

const groups = new Map([...data.mentioned, ...data.groups].map((group) => [group.id, group]));
const records = new Map();
for (const group of data.groups) group.members = [];
for (const [id, groupId, part, similarity, cells, holds, ignored, nearId, nearness] of data.records) {
  const group = groups.get(groupId);
  const record = { id, group, part, similarity, cells, holds, near: groups.get(nearId), nearness, ignored };
  record.name = cells[0] || id;
  records.set(id, record);
  group?.members?.push(record);
}

const tiesOf = (record) => record.group?.values?.filter((held) => record.holds?.includes(held.place)) ?? [];
const isBrand = (held) => held.kind.includes("brand");
const valueKey = (kind, value) => `${kind}:${value}`;

// Groups of one name are told apart by their chief domain, or failing that another value.
const namesakes = new Map();
for (const { name } of groups.values()) namesakes.set(name, namesakes.has(name));

function landmark(group) {
  const values = (namesakes.get(group.name) && group.values) || [];
  return (values.find((held) => held.kind === "domain") ?? values.find((held) => !isBrand(held)))?.value;
}

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// A phone is found however it is punctuated, with or without its country code or trunk zero.
function searchText(texts) {
  return { text: folded(texts.join("\n")), digits: texts.join("\n").replace(/[^\d\n;]/g, "") };
}

function search(query) {
  // A pasted web address stands for its domain.
  const words = folded(query).replace(/(?:https?:\/\/(?:www\.)?|www\.)([^\s/?#]*)\S*/g, "$1").split(/\s+/).filter(Boolean);
  const isPhone = /^[\d\s()+./-]{6,}$/.test(query);
  const number = isPhone ? query.replace(/\D/g, "").slice(-9).replace(/^0+/, "") : "";
  const matches = ({ text, digits }) =>
    words.every((word) => text.includes(word)) || (number.length > 3 && digits.includes(number));
  const exactFirst = (a, b) => (b.id === query) - (a.id === query);

  const found = [...records.values()].filter((record) =>
    matches((record.search ??= searchText([record.id, ...record.cells]))));
  const holding = new Set(found.map((record) => record.group));
  const named = (group) => matches(
    (group.search ??= searchText([group.id, group.name ?? "", ...group.values.map((v) => v.value)])));
  return {
    groups: [...data.groups.filter(named), ...data.groups.filter((g) => holding.has(g) && !named(g))],
    records: found.sort(exactFirst),
  };
}
