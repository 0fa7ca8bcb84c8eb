// Building blocks of the page. Users' text only ever becomes a text node or an encoded address.
function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "onclick") element.addEventListener("click", value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child || child === 0) element.append(child);
  return element;
}

const number = (count) => count.toLocaleString("en-US");
const counted = (count, noun, nouns = `${noun}s`) => `${number(count)} ${count === 1 ? noun : nouns}`;
const groupCount = (count) => counted(count, NOUNS.group, NOUNS.groups);
const sizeOf = (items) => counted(sum(items, weightOf), NOUNS.counted);
const capital = (word) => word[0].toUpperCase() + word.slice(1);
const score = (similarity) => similarity.toFixed(3);
const address = (view, id) => `#${view}/${encodeURIComponent(id.toWellFormed?.() ?? id)}`;
const text = (content) => h("bdi", {}, content);
const code = (content) => h("code", {}, text(content));
const soft = (...children) => h("p", { class: "soft" }, children);
const card = (title, ...children) => h("section", { class: "card" }, h("h2", {}, title), children);
const joined = (items, separator) => items.filter(Boolean).map((item, i) => [i > 0 && separator, item]);
const button = (label, onclick, style) => h("button", { type: "button", class: style, onclick }, label);
// No estimate is certain, so none is shown as 0% or 100%.
const percent = (chance) => `${Math.min(Math.max(Math.round(100 * chance), 1), 99)}%`;
const meter = (chance) => chance != null &&
  h("span", { class: `meter ${chance < 0.7 ? "low" : ""}` }, h("i", { style: `--share: ${percent(chance)}` }), percent(chance));
const withMore = ([first, ...more]) => first && [text(first), more.length > 0 && h("small", {}, ` +${number(more.length)}`)];
const groupName = (group) => group.name || "(no name)";
// Groups of one name are told apart by their chief domain, or failing that their region.
const landmark = (group) => namesakes(groupName(group)).length > 1 && (domainOf(group) ?? tally(group).regions[0]);
const extent = (group) => joined([sizeOf([group]), landmark(group) && text(landmark(group))], ", ");
const sized = (group) => [groupLink(group), " ", h("span", { class: "extent" }, "(", extent(group), ")")];
const recordLink = (record) => h("a", { href: address("record", record.id) }, text(record.name));
const groupLink = (group) => h("a", { href: address("group", group.id) }, text(groupName(group)));

// What a view keeps in its address: its filters, and the question in hand.
const allSettings = () => new URLSearchParams(location.hash.split("?")[1]);
const setting = (key) => allSettings().get(key) ?? "";

function keepSettings(changed) {
  const kept = Object.entries({ ...Object.fromEntries(allSettings()), ...changed }).filter(([, value]) => value !== "");
  history.replaceState(null, "", `${location.hash.split("?")[0] || "#"}?${new URLSearchParams(kept)}`);
}

// Ties a control to a setting.
function field(key, onChange, element) {
  const isBox = element.type === "checkbox";
  element[isBox ? "checked" : "value"] = setting(key);
  element.addEventListener("input", () => {
    keepSettings({ [key]: isBox ? (element.checked ? 1 : "") : element.value });
    onChange();
  });
  return element;
}

function heading(eyebrow, title, ...lead) {
  return [
    eyebrow && h("p", { class: "eyebrow" }, eyebrow),
    h("h1", { tabindex: -1 }, title),
    h("p", { class: "lead" }, lead),
  ];
}

// Only a web address is a link: http, https, or a bare host name.
function website(written) {
  const url = written.trim();
  const bare = /^[\p{L}\d-]+(\.[\p{L}\d-]+)+(\/\S*)?$/u.test(url);
  if (!bare && !/^https?:\/\/\S+$/i.test(url)) return text(written);
  const label = url.replace(/^https?:\/\/(www\.)?|\/$/gi, "");
  const href = bare ? `https://${url}` : url;
  return h("a", { href, class: "site", title: url, target: "_blank", rel: "noopener noreferrer" }, text(label));
}

function cell(record, column) {
  const content = record.cells[column];
  if (!content) return "";
  return data.columns[column].meaning === "url" ? joined(content.split(";").map(website), "; ") : text(content);
}

// Appends the items a page at a time, so that a long list opens at once.
function paged(container, items, render, pageSize) {
  let shown = 0;
  const more = h("button", { class: "more", type: "button" });
  const showPage = () => {
    const page = items.slice(shown, (shown += pageSize)).map(render);
    container.append(...page);
    more.textContent = `Show more (${number(items.length - shown)} left)`;
    more.hidden = shown >= items.length;
    return page;
  };
  more.addEventListener("click", () => showPage()[0].querySelector("a, button")?.focus());
  showPage();
  return more;
}

// A column is [its head, a function that gives an item's cell, perhaps a class, perhaps a title].
// `selects` gives what an item's box ticks, if the rows have boxes.
function table(columns, items, { pageSize = 25, selects } = {}) {
  const body = h("tbody", {});
  const heads = columns.map(([head, , style]) => h("th", { class: style, scope: "col" }, head));
  // A narrow screen has no room for the head, and shows each title beside its cell.
  const row = (item) => h("tr", {}, selects && h("td", { class: "box" }, tickFor(selects(item))),
    columns.map(([, get, style, title], i) => h("td", { class: style, "data-title": i > 0 && (title ?? heads[i].textContent) }, get(item))));
  const more = paged(body, items, row, pageSize);
  const all = selects && h("th", { class: "box" }, tick(items.map(selects), `Select all ${number(items.length)}`));
  return [h("div", { class: "scroll" }, h("table", {}, h("thead", {}, h("tr", {}, all, heads)), body)), more];
}
