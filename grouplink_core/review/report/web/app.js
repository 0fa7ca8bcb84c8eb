// Showing the view that the address names, and the controls around it.
const VIEWS = new Map([
  ["overview", overviewView], ["groups", groupsView], ["group", groupView], ["record", recordView], ["search", searchView],
  ["review", reviewView], ["decisions", decisionsView], ["selection", selectionView],
]);
const searchBox = document.getElementById("search");

// An address is #VIEW/ARGUMENT?SETTINGS.
function route() {
  const [name, ...rest] = location.hash.slice(1).split("?")[0].split("/");
  const view = VIEWS.has(name) ? name : "overview";
  try {
    return [view, decodeURIComponent(rest.join("/"))];
  } catch {
    return [view, rest.join("/")]; // an address that was typed, or cut short
  }
}

function show() {
  const [name, argument] = route();
  document.getElementById("view").replaceChildren(h("div", {}, VIEWS.get(name)(argument)));
  document.getElementById("run").hidden = name !== "overview";
  for (const link of document.querySelectorAll("nav a")) {
    if (link.hash === `#${name === "group" ? "groups" : name}`) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
}

// Shows everything again where it was, after the decisions have changed.
function refresh(...status) {
  const top = scrollY;
  show();
  scrollTo(0, top);
  if (setting("at")) questionAt(setting("at"))?.focus({ preventScroll: true });
  document.getElementById("open-count").textContent = data.queue.filter(isOpen).length || "";
  const made = decisions.length > 0 && h("a", { href: "#decisions" }, `${counted(decisions.length, "decision")} made`);
  document.getElementById("status").replaceChildren(...h("p", {}, made, status).childNodes);
  document.getElementById("outcome").hidden = !made && !status.length;
  document.getElementById("download").hidden = !made;
  showSelection();
}

function showTray() {
  const tray = document.getElementById("tray");
  tray.hidden = [...tray.children].every((bar) => bar.hidden);
}

function settle() {
  const [name, argument] = route();
  searchBox.value = name === "search" ? argument : "";
  scrollTo(0, 0);
  document.querySelector("#view h1").focus({ preventScroll: true });
  if (setting("at")) goToQuestion(Number(setting("at")));
}

searchBox.addEventListener("input", () => {
  const [query, isSearching] = [searchBox.value.trim(), route()[0] === "search"];
  const lone = isSearching && setting("lone") ? "?lone=1" : "";
  // One entry in the history for a search, not one for each letter.
  history[isSearching ? "replaceState" : "pushState"](null, "", address("search", query) + lone);
  show();
  scrollTo(0, 0);
});

searchBox.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  document.querySelector("#view a")?.focus();
});

const placeInHand = () => Number(document.activeElement.closest(".question")?.dataset.at ?? -1);
const answerBy = (place) => () => questionAt(placeInHand())?.querySelectorAll(".choices button")[place]?.click();
const KEYS = new Map([
  ["/", () => searchBox.select() ?? searchBox.focus()],
  ["j", () => goToQuestion(placeInHand() < 0 ? Number(setting("at")) : placeInHand() + 1)],
  ["k", () => goToQuestion(placeInHand() - 1)],
  ["1", answerBy(0)], ["2", answerBy(1)], ["3", answerBy(2)],
  ["u", () => decisions.length && undo(decisions.at(-1))],
  ["d", downloadFixes],
]);

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input:not([type=checkbox]), select, dialog *") || event.ctrlKey || event.metaKey || event.altKey) return;
  if (!KEYS.has(event.key) || (event.repeat && !"jk".includes(event.key))) return;
  event.preventDefault();
  KEYS.get(event.key)();
});

// A decision redraws the page, so the second half of a double click would land on something else.
let decidedByClick = false;
document.addEventListener("click", (event) => {
  if (event.detail > 1 && decidedByClick) {
    event.stopPropagation();
    event.preventDefault();
  } else if (event.isTrusted) {
    decidedByClick = Boolean(event.target.closest(".choices button, .decision button, .closed button, #status button"));
  }
}, true);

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
addEventListener("hashchange", () => {
  show();
  settle();
});
for (const event of ["storage", "focus"]) addEventListener(event, () => catchUp() && refresh());

history.scrollRestoration = "manual";
setTheme(prefersDark.matches);
replay([]);
catchUp();
refresh();
settle();
