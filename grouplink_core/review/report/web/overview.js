// The part of the first page that decisions change. The rest is written with the file.
const SIZE_FLOORS = [1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1_000, 10_000];
const LARGEST_SHOWN = 10;

// The run's counts, which cover the groups that are off the page too, as the decisions leave them.
function presentTotals() {
  const sizes = new Map(totals.sizes);
  const count = (group, change) => group && sizes.set(weightOf(group), (sizes.get(weightOf(group)) ?? 0) + change);
  for (const id of touched) {
    count(found.get(id), -1);
    count(groups.get(id), 1);
  }
  const all = [...sizes].filter(([, many]) => many);
  return { sizes: all, groups: sum(all, ([, many]) => many), grouped: sum(all, ([size, many]) => size * many) };
}

function bars(heads, rows, style) {
  const most = Math.max(...rows.map(([, length]) => length));
  return h("table", { class: `bars ${style}` },
    h("thead", {}, h("tr", {}, heads.map((head, place) => h("th", { class: place > 0 && "right", colspan: place === 1 && 2 }, head)))),
    h("tbody", {}, rows.map(([label, ...counts]) => h("tr", {}, h("th", { scope: "row" }, label),
      h("td", { class: "track" }, counts[0] > 0 && h("i", { style: `width: ${(100 * counts[0]) / most}%` })),
      counts.map((count, place) => h("td", { class: place ? "right soft" : "right" }, number(count)))))));
}

function sizeRows(sizes) {
  const rows = SIZE_FLOORS.map((low, place) => {
    const high = (SIZE_FLOORS[place + 1] ?? Infinity) - 1;
    const within = sizes.filter(([size]) => low <= size && size <= high);
    const label = number(low) + (high === Infinity ? "+" : high > low ? `–${number(high)}` : "");
    return [label, sum(within, ([, many]) => many), sum(within, ([size, many]) => size * many)];
  });
  return rows.slice(rows.findIndex(([, many]) => many), rows.findLastIndex(([, many]) => many) + 1);
}

function overviewView() {
  const { sizes, groups: many, grouped } = presentTotals();
  const [all, open, units] = [BY_ROWS ? totals.records : totals.sites, data.queue.filter(isOpen).length, `${capital(NOUNS.counted)}s`];
  const share = (tone, count, label) => [h("strong", {}, number(count)),
    h("span", {}, h("i", { class: `dot ${tone}` }), ` ${label} · ${count && 100 * count < all ? "<1" : count < all && 100 * count > 99 * all ? ">99" : Math.round((100 * count) / (all || 1))}%`)];
  const largest = [...groups.values()].sort(heaviestFirst).slice(0, LARGEST_SHOWN);
  const map = siteMap([{ label: `In a ${NOUNS.group}`, tone: "first", records: sites.filter((site) => site.group), spots: [...groups.values()].flatMap(({ spots }) => spots) }]);
  return [
    heading([text(dataElement.dataset.snapshot), decisions.length > 0 && `, after your ${counted(decisions.length, "decision")}`],
      many ? `${number(grouped)} of ${counted(all, NOUNS.counted)} belong to ${groupCount(many)}` : `No ${NOUNS.group} was found among ${counted(all, NOUNS.counted)}`),
    h("div", { class: "shares", "aria-hidden": "true" },
      [["core", grouped], ["alone", all - grouped]].map(([tone, count]) => count > 0 && h("span", { class: tone, style: `flex-grow: ${count}` }))),
    h("div", { class: "figures" },
      h("a", { href: "#groups" }, share("core", grouped, `in ${NOUNS.groups}`)),
      h("a", { href: "#search/?lone=1" }, share("alone", all - grouped, BY_ROWS ? "in none" : "alone")),
      totals.records > totals.sites && h("p", {}, BY_ROWS ? [h("strong", {}, number(totals.sites)), h("span", {}, "different names")]
        : [h("strong", {}, number(totals.records - totals.sites)), h("span", {}, "rows list a site again")]),
      h("a", { href: "#review", class: "alarm" }, h("strong", {}, number(open)), h("span", {}, `question${open === 1 ? "" : "s"} →`))),
    leftOut(records.size, totals.sites, `${NOUNS.member}s`, "Its counts cover them all. "),
    many > 0 && h("div", { class: "panels" },
      card(`Largest ${NOUNS.groups}`, bars([capital(NOUNS.group), units], largest.map((group) => [[tickFor(group), groupLink(group)], weightOf(group)]), "")),
      card("Sizes", bars([units, capital(NOUNS.groups), `All ${NOUNS.counted}s`], sizeRows(sizes), "sizes")),
      map && card("Where they are", map)),
  ];
}
