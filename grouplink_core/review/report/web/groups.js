// The table of groups: sorting, filtering and downloading it.
const anyFound = (has) => [...found.values()].some(has);
const valuesOf = (cell) => (cell ?? "").split(";").map((value) => value.trim()).filter(Boolean);

// A group's counts, regions and categories, over its members in one region or category, or over all.
function tally(group, region = "", category = "") {
  const isAll = !region && !category;
  if (isAll && group.tally) return group.tally;
  const kept = (wanted, cell) => valuesOf(cell).filter((value) => !wanted || value === wanted);
  const portions = [...group.members, ...group.unseen]
    .filter((one) => (!region || kept(region, one.region).length) && (!category || kept(category, one.category).length));
  const usual = (wanted, facet) => ranked(portions, (one) => kept(wanted, one[facet])).map(([value]) => value);
  const counts = { group, sites: sum(portions, (one) => one.sites), rows: sum(portions, (one) => one.rows) };
  Object.assign(counts, { regions: usual(region, "region"), categories: usual(category, "category") });
  if (isAll) group.tally = counts;
  return counts;
}

// Each gets a tally. `value` is what a column sorts by and downloads as. Figures sort with the greatest first.
const figure = (key, title, value, style = "right") => ({ key, title, value, show: (counts) => number(value(counts)), style });
const facetOfGroups = (key, title, values) =>
  ({ key, title, value: (counts) => values(counts)[0], saved: (counts) => values(counts).join(";"), show: (counts) => withMore(values(counts)), style: "soft" });
const GROUP_COLUMNS = [
  {
    key: "group_name", title: capital(NOUNS.group), value: ({ group }) => groupName(group),
    show: ({ group }) => [groupLink(group), mark(group), domainOf(group) !== group.name && domainOf(group) && h("small", { class: "under" }, text(domainOf(group)))],
  },
  anyFound((group) => group.brand) && {
    key: "brand_id", title: "Known brand", value: ({ group }) => group.brand, style: "soft",
    show: ({ group }) => group.brand && [text(group.brand), group.parent && h("small", { class: "under" }, "of ", text(group.parent))],
  },
  CATEGORY > 0 && facetOfGroups("category", "Category", ({ categories }) => categories),
  REGION > 0 && facetOfGroups("region", "Region", ({ regions }) => regions),
  anyFound((group) => group.confidence != null) &&
    { key: "confidence", title: "Confidence", value: ({ group }) => group.confidence, show: ({ group }) => meter(group.confidence), style: "right" },
  BY_ROWS ? figure("names", "Names", (counts) => counts.sites, "right soft")
    : totals.sites < totals.records && figure("rows", "Rows", (counts) => counts.rows, "right soft"),
  figure(`${NOUNS.counted}s`, `${capital(NOUNS.counted)}s`, weightOf),
].filter(Boolean);

const isFigure = (column) => Boolean(column.style?.includes("right"));
const groupTable = (tallies, pageSize, head = (column) => column.title) =>
  table(GROUP_COLUMNS.map((column) => [head(column), column.show, column.style, column.title]), tallies, { pageSize, selects: ({ group }) => group });

// The filters and the order are in the address, so they outlast a reload and a visit to a group.
function wantedOrder() {
  const by = GROUP_COLUMNS.find(({ key }) => key === setting("by")) ?? GROUP_COLUMNS.at(-1);
  return { by, isDescending: isFigure(by) !== Boolean(setting("reversed")) };
}

function wantedGroups() {
  const [name, region, category, least, most] = ["name", "region", "category", "least", "most"].map(setting);
  const { by, isDescending } = wantedOrder();
  const compare = isFigure(by) ? (a, b) => a - b : new Intl.Collator(undefined, { numeric: true }).compare;
  return [...groups.values()].filter((group) => !name || squashed(groupName(group)).includes(squashed(name)))
    .map((group) => tally(group, region, category))
    .filter((counts) => weightOf(counts) >= Math.max(1, Number(least)) && (!most || weightOf(counts) <= Number(most)))
    .sort((a, b) => (by.value(a) == null) - (by.value(b) == null) || compare(by.value(a), by.value(b)) * (isDescending ? -1 : 1));
}

function downloadGroups() {
  const rows = wantedGroups().map((counts) => [counts.group.run?.id, ...GROUP_COLUMNS.map(({ value, saved = value }) => saved(counts))]);
  const name = plain(["table of", NOUNS.groups, setting("region"), setting("category")].join(" ")).replaceAll(" ", "-");
  download(`${name}.csv`, [["group_id", ...GROUP_COLUMNS.map(({ key }) => key)], ...rows]);
}

function groupsView() {
  const [results, count] = [h("div", {}), h("span", { role: "status", class: "soft" })];
  const head = (column) => {
    const { by, isDescending } = wantedOrder();
    const sort = () => {
      keepSettings({ by: column.key, reversed: by === column && !setting("reversed") ? 1 : "" });
      fill();
      results.querySelector(".sorted").focus();
    };
    return button([column.title, column === by && h("span", { role: "img", "aria-label": isDescending ? "descending" : "ascending" }, isDescending ? " ↓" : " ↑")],
      sort, `sort ${column === by ? "sorted" : ""}`);
  };
  function fill() {
    const [tallies, within] = [wantedGroups(), [setting("region"), setting("category")].filter(Boolean).join(" and ")];
    count.textContent = `${groupCount(tallies.length)}, with ${sizeOf(tallies)}${within && ` in ${within}`}`;
    results.replaceChildren(h("div", { class: "sortable" }, groupTable(tallies, 50, head)));
  }
  const chooser = (key, label, of) => {
    const values = [...new Set([...groups.values()].flatMap((group) => tally(group)[of]))].sort(new Intl.Collator().compare);
    return values.length > 1 && field(key, fill, h("select", { "aria-label": label },
      h("option", { value: "" }, `Any ${key}`), values.map((value) => h("option", { value }, value))));
  };
  const size = (key, label) => field(key, fill, h("input", { type: "number", min: 1, placeholder: label, "aria-label": label }));
  fill();
  return [
    heading("", groupCount(presentTotals().groups), `Tick ${NOUNS.groups}, here or in a search, to merge, dissolve or rename them.`),
    leftOut(groups.size, presentTotals().groups, NOUNS.groups),
    groups.size > 0 && h("div", { class: "card" },
      h("div", { class: "filters" },
        field("name", fill, h("input", { type: "text", placeholder: "Name", "aria-label": "Filter by name" })),
        chooser("region", "Region", "regions"), chooser("category", "Category", "categories"),
        size("least", `Min ${NOUNS.counted}s`), size("most", `Max ${NOUNS.counted}s`)),
      h("div", { class: "filters ends" }, count, button("Download table", downloadGroups, "small")),
      results),
  ];
}
