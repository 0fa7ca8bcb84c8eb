// Building blocks of the page. Users' text only ever becomes a text node or an encoded address.
function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "onclick") element.addEventListener("click", value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

const number = (count) => count.toLocaleString("en-US");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const score = (similarity) => similarity.toFixed(3);
const address = (view, id) => `#${view}/${encodeURIComponent(id.toWellFormed?.() ?? id)}`;
const text = (content) => h("bdi", {}, content);
const code = (content) => h("code", {}, text(content));
const soft = (...children) => h("p", { class: "soft" }, children);
const card = (title, ...children) => h("section", { class: "card" }, h("h2", {}, title), children);
const joined = (items, separator) => items.filter(Boolean).map((item, i) => [i > 0 && separator, item]);
const groupName = (group) => group.name || group.id;
const extent = (group) => joined([counted(group.size, "record"), landmark(group) && text(landmark(group))], ", ");
const sized = (group) => [groupLink(group), " ", h("span", { class: "extent" }, "(", extent(group), ")")];
const chiefValues = (group) => text([...new Set(group.values.map((held) => held.value))].slice(0, 2).join(", "));
const recordLink = (record) => h("a", { href: address("record", record.id) }, text(record.name));

function groupLink(group) {
  const name = text(groupName(group));
  return group.members ? h("a", { href: address("group", group.id) }, name) : name;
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

// A column is [its title, a function that gives an item's cell, and perhaps a class].
function table(columns, items, pageSize = 25) {
  const body = h("tbody", {});
  const head = h("tr", {}, columns.map(([title, , style]) => h("th", { class: style, scope: "col" }, title)));
  // A narrow screen has no room for the head, and shows each title beside its cell.
  const row = (item) => h("tr", {}, columns.map(([, get, style], i) =>
    h("td", { class: style, "data-title": head.children[i].textContent }, get(item))));
  const more = paged(body, items, row, pageSize);
  return [h("div", { class: "scroll" }, h("table", {}, h("thead", {}, head), body)), more];
}
