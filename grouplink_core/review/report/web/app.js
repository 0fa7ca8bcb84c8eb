// Showing the view that the address names, and the controls around it.
const VIEWS = new Map([
  ["groups", groupsView], ["group", groupView], ["record", recordView], ["search", searchView],
  ["review", reviewView], ["decisions", decisionsView],
]);
const searchBox = document.getElementById("search");

function route() {
  const [name, ...rest] = location.hash.slice(1).split("/");
  try {
    return [name, decodeURIComponent(rest.join("/"))];
  } catch {
    return [name, rest.join("/")]; // an address that was typed, or cut short
  }
}

function show() {
  const [name, argument] = route();
  const render = VIEWS.get(name);
  const view = document.getElementById("view");
  view.replaceChildren(h("div", {}, render?.(argument)));
  view.hidden = !render;
  document.getElementById("overview-page").hidden = Boolean(render);
  const section = !render ? "overview" : name === "group" ? "groups" : name;
  for (const link of document.querySelectorAll("nav a")) {
    if (link.hash === `#${section}`) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
  scrollTo(0, 0);
}

function arrive() {
  show();
  const [name, argument] = route();
  searchBox.value = name === "search" ? argument : "";
  document.querySelector("main > :not([hidden]) h1").focus({ preventScroll: true });
}

searchBox.addEventListener("input", () => {
  const query = searchBox.value.trim();
  // One entry in the history for a search, not one for each letter.
  history[route()[0] === "search" ? "replaceState" : "pushState"](null, "", query ? address("search", query) : "#groups");
  show();
});

searchBox.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  document.querySelector("#view a")?.focus();
});

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input:not(.tick), select, dialog *") || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "/") {
    event.preventDefault();
    searchBox.focus();
    searchBox.select();
  } else if (event.key === "j" || event.key === "k") {
    const all = [...document.querySelectorAll(".question")];
    const at = all.indexOf(event.target.closest(".question"));
    all[event.key === "j" ? at + 1 : at - 1]?.querySelector(".choices button").focus({ preventScroll: true });
    document.activeElement.closest(".question")?.scrollIntoView({ block: "center" });
  } else if (/^[1-4]$/.test(event.key)) {
    event.target.closest(".question")?.querySelectorAll(".choices button")[event.key - 1]?.click();
  }
});

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  redrawMaps();
}
prefersDark.addEventListener("change", () => setTheme(prefersDark.matches));
document.getElementById("theme").addEventListener("click", () => setTheme(document.documentElement.dataset.theme !== "dark"));
document.getElementById("download").addEventListener("click", downloadFixes);
document.getElementById("keep-name").addEventListener("click", () => document.getElementById("naming").close());
document.getElementById("new-name").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  document.getElementById("save-name").click();
});
addEventListener("hashchange", arrive);

completeOverview();
setTheme(prefersDark.matches);
showDecisions();
if (location.hash) arrive();
else show();
