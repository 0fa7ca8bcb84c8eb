// The reviewer's decisions. Only what was asked for is stored. The groups, the names and the fixes
// come from taking the decisions in order, so that each stands on what the earlier ones left.
//
// A decision has an `id` and `steps`, and an answer has the `question`'s place in the queue too.
// A step is { does: one of STEPS, groups, sites, name }, with ids for the groups and sites.
// Taking a decision adds its `words`, its `lines` of fixes, and the groups that it `made`.
const STORAGE_KEY = `grouplink-decisions:${dataElement.dataset.hash}`;
let decisions = [];
let lastStored = null;

const idsOf = (items) => items.map((item) => item.id);
const step = (does, whole, chosen, name) => ({ does, groups: idsOf(whole), sites: idsOf(chosen), name });

// False if it is about a group that only an undone decision made.
function take(decision) {
  if (!decision.steps.every((one) => one.groups.every((id) => groups.has(id)))) return false;
  const asked = data.queue[decision.question];
  const [title, about] = asked ? [questionTitle(asked).textContent, presentGroup(asked.sides[0].group)?.name] : [];
  decision.made = [];
  const done = decision.steps.map((one) => STEPS[one.does](
    one.groups.flatMap((id) => groups.get(id) ?? []), one.sites.map((id) => records.get(id)), decision, one.name));
  decision.lines = done.length ? done.flatMap(({ lines }) => lines) : [{ action: "confirm", column: "question", value: asked.key }];
  decision.words = done.length > 1 ? `Divide ${about}: make ${listed(decision.made.map(groupName))}`
    : done[0]?.words ?? `${title} ${KINDS[asked.kind].right}`;
  return decision.lines.length > 0;
}

function replay(all) {
  forgetDecisions();
  decisions = all.filter(take);
}

// A browser may forbid storage to a local file. The page then forgets on closing, and still works.
function withStorage(use) {
  try {
    use(localStorage);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}

// Takes over what another tab has decided. True if there was anything.
function catchUp() {
  const before = lastStored;
  withStorage((storage) => { lastStored = storage.getItem(STORAGE_KEY); });
  if (lastStored !== before) replay(JSON.parse(lastStored) ?? []);
  return lastStored !== before;
}

function save(...status) {
  withStorage((storage) => {
    storage.setItem(STORAGE_KEY, JSON.stringify(decisions, ["id", "steps", "question", "does", "groups", "sites", "name"]));
    lastStored = storage.getItem(STORAGE_KEY);
  });
  refresh(...status);
}

const numbered = (decision) => `decision ${decisions.indexOf(decision) + 1} (${decision.words})`;

// Why a step cannot be taken, with the decision or the fix that is in its way.
function obstacleTo(one) {
  const gone = one.groups.find((id) => !groups.has(id));
  if (gone) return `another tab has changed that ${NOUNS.group}. The last is ${numbered(decisions.at(-1))}`;
  const [place, , dropped] = data.fixes.find(([, action, id]) => action === "drop" && one.sites.includes(id)) ?? [];
  if (dropped) return `the fix at ${place} drops ${records.get(dropped).name} from linking`;
  const rival = one.name && rivalFor(tidy(one.name), one.groups.map((id) => groups.get(id)));
  const cause = rival && rival.name !== rival.run?.name && rival.decisions.findLast(({ made }) => made.includes(rival));
  return rival && `another ${NOUNS.group} is called “${rival.name}”${cause ? `, by ${numbered(cause)}` : ""}. To make them one, merge them`;
}

function decide(steps, question) {
  catchUp();
  const obstacle = steps.map(obstacleTo).find(Boolean);
  if (obstacle) return refresh(h("span", { class: "alarm" }, "Not done: ", text(obstacle), "."));
  const decision = { id: `new-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`, steps, question };
  selection.clear();
  if (!take(decision)) return refresh();
  decisions.push(decision);
  const [made] = decision.made.length === 1 ? decision.made : [];
  return save(latest(decision.words), made && button("Name it", () => rename(made), "small"), undoButton(decision));
}

function undo({ id, words }) {
  catchUp();
  const others = decisions.filter((decision) => decision.id !== id);
  replay(others);
  const lost = others.length - decisions.length;
  save(latest(`Undone${lost ? `, with ${counted(lost, "decision")} that built on it` : ""}: ${words}`));
}

const latest = (words) => h("span", { class: "latest" }, text(words));
const undoButton = (decision) => button("Undo", () => undo(decision), "small");

// A mark beside a group or a site that a decision has changed.
function mark(item) {
  const made = item.isGroup ? item.decisions : [item.decision].filter(Boolean);
  return made.length > 0 && h("span", { class: "mark", title: made.map(({ words }) => words).join("\n") }, item.isGroup ? "changed" : "moved");
}

function rename(group) {
  const [dialog, input] = ["naming", "new-name"].map((id) => document.getElementById(id));
  input.value = groupName(group);
  document.getElementById("save-name").onclick = () => {
    if (!tidy(input.value)) return input.focus();
    dialog.close();
    return decide([step("join", [group], [], input.value)]);
  };
  dialog.showModal();
  input.select();
}

function decisionCard(decision) {
  return h("article", { class: "card decision" },
    h("h3", {}, `${decisions.indexOf(decision) + 1}. `, text(decision.words)), undoButton(decision),
    h("pre", {}, text(decision.lines.map((line) => csvLine(fixCells(line))).join("\n"))));
}

function decisionsView() {
  const earlier = data.fixes.length ? `the ${counted(data.fixes.length, "fix", "fixes")} that this run was given, and then ` : "";
  return [
    heading("", "Decisions", "The page shows the result as they leave it. They stay in this browser until you download them. Nothing is sent anywhere."),
    decisions.length ? decisions.map(decisionCard)
      : h("p", { class: "note" }, "None yet. ", h("a", { href: "#review" }, "Start with the review queue"), `, or tick ${NOUNS.groups} and ${NOUNS.member}s on any page.`),
    card("To apply them",
      h("p", {}, `The download holds ${earlier}your decisions. Run again with it, in place of any earlier file of fixes:`),
      h("pre", {}, "grouplink run INPUT -o OUT --fixes fixes.csv"),
      soft("In a project, save it over the project's own ", code("fixes.csv"), ". It then holds for every snapshot.")),
  ];
}
