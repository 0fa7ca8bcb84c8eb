// The table of groups: sorting, filtering and downloading it.
const capital = (word) => word[0].toUpperCase() + word.slice(1);
const anyGroup = (has) => [...groups.values()].some(has);
const withMore = ([first, ...more]) => first && [text(first), more.length > 0 && h("small", {}, ` +${number(more.length)}`)];

// `value` is what a column sorts by and downloads as. Figures sort with the greatest first.
const GROUP_COLUMNS = [
  {
    key: "group_name", title: "Group", value: groupName,
    show: (group) => [groupLink(group), mark(group.id), domainOf(group) !== group.name && domainOf(group) && h("small", { class: "under" }, text(domainOf(group)))],
  },
  anyGroup((group) => group.brand) && {
    key: "brand_id", title: "Known brand", value: (group) => group.brand, style: "soft",
    show: (group) => group.brand && [text(group.brand), group.parent && h("small", { class: "under" }, "of ", text(group.parent))],
  },
  anyGroup((group) => group.categories.length) &&
    { key: "category", title: "Category", value: (group) => group.categories[0], show: (group) => withMore(group.categories), style: "soft" },
  anyGroup((group) => group.regions.length) &&
    { key: "region", title: "Region", value: (group) => group.regions[0], show: (group) => withMore(group.regions), style: "soft" },
  anyGroup((group) => group.confidence != null) &&
    { key: "confidence", title: "Confidence", value: (group) => group.confidence, show: (group) => meter(group.confidence), style: "right" },
  totals.sites < totals.records &&
    { key: "records", title: "Rows", value: (group) => group.size, show: (group) => number(group.size), style: "right soft" },
  { key: `${NOUN}s`, title: `${capital(NOUN)}s`, value: (group) => group.sites, show: (group) => number(group.sites), style: "right" },
].filter(Boolean);

const isFigure = (column) => Boolean(column.style?.includes("right"));
const groupTable = (items, pageSize, head = (column) => column.title) =>
  table(GROUP_COLUMNS.map((column) => [head(column), column.show, column.style, column.title]), items, { pageSize, canSelect: true });

// It outlives the view, so that coming back from a group finds the table as it was left.
const wanted = { name: "", region: "", category: "", least: "", most: "", by: GROUP_COLUMNS.at(-1), isDescending: true };

function wantedGroups() {
  const words = plain(wanted.name);
  const passes = (group) => (!words || plain(groupName(group)).includes(words))
    && (!wanted.region || group.regions.includes(wanted.region))
    && (!wanted.category || group.categories.includes(wanted.category))
    && group.sites >= Number(wanted.least) && (!wanted.most || group.sites <= Number(wanted.most));
  const compare = isFigure(wanted.by) ? (a, b) => a - b : new Intl.Collator(undefined, { numeric: true }).compare;
  const { value } = wanted.by;
  return [...groups.values()].filter(passes).sort((a, b) =>
    (value(a) == null) - (value(b) == null) || compare(value(a), value(b)) * (wanted.isDescending ? -1 : 1));
}

function downloadGroups() {
  // A spreadsheet would run text that begins like a formula.
  const asText = (value) => (typeof value === "string" && /^[=+\-@\t\r]/.test(value) ? `'${value}` : value);
  const rows = wantedGroups().map((group) => [group.id, ...GROUP_COLUMNS.map(({ value }) => asText(value(group)))]);
  download("groups.csv", [["group_id", ...GROUP_COLUMNS.map(({ key }) => key)], ...rows].map(csvLine));
}

function groupsView() {
  const results = h("div", {});
  const count = h("span", { role: "status", class: "soft" });
  const sortBy = (column) => {
    Object.assign(wanted, { by: column, isDescending: wanted.by === column ? !wanted.isDescending : isFigure(column) });
    refresh();
    results.querySelector(".sorted").focus();
  };
  const head = (column) => h("button", { type: "button", class: `sort ${column === wanted.by ? "sorted" : ""}`, onclick: () => sortBy(column) },
    column.title, column === wanted.by && h("span", { role: "img", "aria-label": wanted.isDescending ? "descending" : "ascending" }, wanted.isDescending ? " ↓" : " ↑"));
  function refresh() {
    const items = wantedGroups();
    count.textContent = `${counted(items.length, "group")}, ${counted(items.reduce((sum, group) => sum + group.sites, 0), NOUN)}`;
    results.replaceChildren(h("div", { class: "sortable" }, groupTable(items, 50, head)));
  }
  const field = (key, element) => {
    element.value = wanted[key];
    element.addEventListener("input", () => {
      wanted[key] = element.value;
      refresh();
    });
    return element;
  };
  const chooser = (key, label, all, of) => {
    const values = [...new Set([...groups.values()].flatMap(of))].sort(new Intl.Collator().compare);
    return values.length > 1 && field(key, h("select", { "aria-label": label },
      h("option", { value: "" }, all), values.map((value) => h("option", { value }, value))));
  };
  const size = (key, label) => field(key, h("input", { type: "number", min: 2, placeholder: label, "aria-label": label }));
  refresh();
  return [
    heading("", counted(totals.groups, "group"), "Tick groups, here or in a search, to merge, dissolve or rename them."),
    leftOut(groups.size, totals.groups, "groups"),
    groups.size > 0 && h("div", { class: "card" },
      h("div", { class: "filters" },
        field("name", h("input", { type: "text", placeholder: "Name", "aria-label": "Filter by name" })),
        chooser("region", "Region", "Any region", (group) => group.regions),
        chooser("category", "Category", "Any category", (group) => group.categories),
        size("least", `Min ${NOUN}s`), size("most", `Max ${NOUN}s`)),
      h("div", { class: "filters ends" }, count, button("Download table", downloadGroups, "small")),
      results),
  ];
}
