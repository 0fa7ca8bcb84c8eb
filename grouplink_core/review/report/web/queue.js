// The review queue: each question with its sides as the decisions leave them, and its answers.
const SIDE_ROWS = 5;

function merging(words, sides) {
  const whole = sides.map(({ group }) => group).sort(heaviestFirst);
  return [`${words} as “${resultingName(whole, [])}”`, step("join", whole, [])];
}

// `ask` gets the sides' titles. `answers` gets the sides, and gives those that change something.
const KINDS = {
  merge: {
    label: "May be one", right: "Keep them apart",
    ask: (a, b) => ["Are ", a, " and ", b, ` one ${NOUNS.group}?`],
    answers: (sides) => [merging("Merge them", sides)],
  },
  join: {
    label: "May belong", right: "Leave as it is",
    ask: (a, b, { members }) => [members.length > 1 ? `Do these ${sizeOf(members)} like ` : "Does ", b, " belong to ", a, "?"],
    answers(sides) {
      const [{ group }, { group: theirs, members }] = sides;
      const adding = [`Add to “${resultingName([group], members)}”`, step("join", [group], members)];
      if (theirs) return [adding, merging(`Merge both ${NOUNS.groups}`, sides)];
      return members.length > 1 ? [adding, [`Their own ${NOUNS.group}, “${resultingName([], members)}”`, step("part", [], members)]] : [adding];
    },
  },
  gather: {
    label: `May be a ${NOUNS.group}`, right: "Leave them alone",
    ask: (a, _, { members }) => [`Are these ${sizeOf(members)} like `, a, ` one ${NOUNS.group}?`],
    answers: ([{ members }]) => [[`Merge them as “${resultingName([], members)}”`, step("part", [], members)]],
  },
  dissolve: {
    label: "May be none", right: "It is right",
    ask: (a) => ["Is ", a, ` really one ${NOUNS.group}?`],
    answers([{ group }, ...parts]) {
      const dissolving = step("scatter", [group], []);
      // A part that has the group's name stays, and all the rest leave it.
      const staying = parts.find(({ members }) => namesakes(usualName(members)).includes(group));
      const inParts = new Set(parts.flatMap(({ members }) => members));
      const dividing = [
        ...parts.filter((one) => one !== staying).map(({ members }) => step("part", [], members)),
        staying ? step("scatter", [], [...group.members].filter((site) => !inParts.has(site))) : dissolving,
      ];
      return [["Dissolve it", dissolving], ...(parts.length ? [["Divide it into these parts", ...dividing]] : [])];
    },
  },
  split: {
    label: "May not belong", right: "It is right",
    ask: (a, b, { members }) => [members.length > 1 ? `Do these ${sizeOf(members)} like ` : "Does ", b, " really belong to ", a, "?"],
    answers: ([, { members }]) => [
      [members.length > 1 ? "Take each out" : "Take it out", step("scatter", [], members)],
      ...(members.length > 1 ? [[`Split them off as “${resultingName([], members)}”`, step("part", [], members)]] : []),
    ],
  },
};

// The sides of a question now, or nothing if decisions have left nothing to ask.
function sidesOf({ kind, sides }) {
  const now = sides.map((side) => {
    const group = presentGroup(side.group);
    const unmoved = side.records.map((id) => records.get(id)).filter((site) => !site.decision && site.group === group);
    return side.records.length ? { group, members: unmoved } : { group, isWhole: true, get members() { return [...group.members]; } };
  });
  const [first, last] = [now[0], now.at(-1)];
  if (first.isWhole && !first.group) return null;
  if (kind === "dissolve") return first.group.sites > 1 && now.filter((side) => side.isWhole || side.members.length);
  if (last.isWhole ? !last.group : !last.members.length) return null;
  if (kind === "gather") return first.members.length > 1 && now;
  return (kind === "split" ? last.members.length < first.group.sites : first.group !== last.group) && now;
}

const answerTo = (item) => decisions.find(({ question: place }) => data.queue[place] === item);
const isOpen = (item) => !answerTo(item) && Boolean(sidesOf(item));
const sideTitle = (side) => (side.isWhole ? groupName(side.group) : usualName(side.members));
const toneOf = (side, place) => (place || !side.isWhole ? "second" : "first");

// Of a question that is no longer open, it is the tie's value that is left to show.
function questionTitle(item) {
  const sides = sidesOf(item);
  if (!sides) return h("h3", {}, `${KINDS[item.kind].label}: `, text(item.tie[2]), ".");
  const named = [0, sides.length - 1].map((place) => h("b", { class: toneOf(sides[place], place) }, text(sideTitle(sides[place]))));
  return h("h3", {}, KINDS[item.kind].ask(...named, sides.at(-1)));
}

const fact = (label, content) => content && h("span", {}, h("small", {}, label), " ", content);

// Examples that differ, since five rows of one name say no more than one does.
function examples(members) {
  const byName = [...groupBy(members, (record) => record.name).values()].sort((a, b) => sum(b, weightOf) - sum(a, weightOf));
  const stride = BY_ROWS ? 1 : Math.max(1, Math.floor(byName.length / SIDE_ROWS));
  const varied = byName.filter((_, place) => place % stride === 0).map(([first]) => first);
  return [...new Set([...varied, ...members])];
}

function sidePanel(side, place) {
  const { group, isWhole, members } = side;
  const isOne = !isWhole && members.length === 1;
  const usual = (column) => withMore(ranked(members, ({ cells }) => [cells[column]].filter(Boolean)).map(([value]) => value));
  const facts = data.columns.map(({ name, facet }, column) =>
    column > 0 && fact(text(name), isOne ? cell(members[0], column) : facet && usual(column)));
  const domains = new Set(members.flatMap(tiesOf).filter((held) => held.kind === "domain").map((held) => held.value));
  const list = h("ul", {});
  const row = (record) => h("li", {}, tickFor(record),
    h("span", { class: placeColumns.length > 0 && "clipped" }, recordLink(record), h("small", {}, " ", whereabouts(record))));
  const standing = isWhole ? [`${capital(NOUNS.group)} of ${sizeOf([group])}`, group.brand && [" · known brand ", text(group.brand)]]
    : [sizeOf(members), group ? [" of ", groupLink(group)] : ", alone"];
  return h("section", { class: `side ${toneOf(side, place)}` },
    h("h4", {}, isWhole ? [tickFor(group), groupLink(group)]
      : [tick(members, `Select these: ${sideTitle(side)}`), isOne ? recordLink(members[0]) : text(sideTitle(side))]),
    soft(standing),
    h("p", { class: "facts" }, facts, !isOne && domains.size > 0 && fact("domain", text([...domains].slice(0, 2).join(", ")))),
    !isOne && [list, paged(list, examples(members), row, SIDE_ROWS)]);
}

function openQuestion(item) {
  const [{ label, right, answers }, sides, [column, kind, value]] = [KINDS[item.kind], sidesOf(item), item.tie];
  const [changing, ...others] = answers(sides);
  const answer = ([words, ...steps]) => button(text(words), () => decide(steps, data.queue.indexOf(item)));
  const map = sides.length < 3 && siteMap(sides.map((side, place) =>
    ({ label: sideTitle(side), tone: toneOf(side, place), records: side.members, spots: side.isWhole ? side.group.spots : [] })));
  const isDivided = item.kind === "dissolve" && sides.length > 1;
  const rest = isDivided && weightOf(sides[0].group) - sum(sides.slice(1).flatMap(({ members }) => members), weightOf);
  return [
    h("p", { class: "eyebrow" }, h("b", {}, label), ` · ${percent(item.chance)} chance that the run is wrong`),
    questionTitle(item),
    soft("The run weighed ", described({ column, kind, value }), "."), reasons({ kind, value }),
    h("div", { class: "sides" }, sides.map(sidePanel), map),
    rest > 0 && soft(`Dividing it leaves the other ${counted(rest, NOUNS.counted)} on their own.`),
    h("div", { class: "choices" }, [changing, [right], ...others].map(answer)),
  ];
}

function closedQuestion(item) {
  const changed = item.sides.flatMap((side) =>
    [...(presentGroup(side.group)?.decisions ?? []), ...(found.get(side.group)?.members ?? []).concat(side.records.map((id) => records.get(id))).map((site) => site.decision)]);
  const decision = answerTo(item) ?? decisions.findLast((one) => changed.includes(one)) ?? decisions.at(-1);
  return [
    h("p", { class: "eyebrow" }, h("b", {}, KINDS[item.kind].label), answerTo(item) ? " · answered" : " · settled by another decision"),
    h("h3", {}, text(decision.words), " ", undoButton(decision)),
  ];
}

// One page of questions. The address holds the place of the one in hand, so that Back returns to it.
function questions(items, pageSize) {
  const start = pageSize * Math.floor(Math.min(Number(setting("at")) || 0, items.length - 1) / pageSize);
  const one = (item, place) => {
    const element = h("article", { class: `card question ${item.kind} ${isOpen(item) ? "" : "closed"}`, tabindex: -1, "data-at": start + place },
      (isOpen(item) ? openQuestion : closedQuestion)(item));
    for (const event of ["focusin", "pointerdown"]) element.addEventListener(event, () => keepSettings({ at: start + place }));
    return element;
  };
  const turn = (label, place) => place >= 0 && place < items.length && button(label, () => goToQuestion(place));
  return h("div", { "data-questions": items.length },
    items.slice(start, start + pageSize).map(one),
    items.length > pageSize && h("p", { class: "pages" }, turn("Earlier questions", start - pageSize),
      h("span", { class: "soft" }, `${start + 1} to ${Math.min(start + pageSize, items.length)} of ${number(items.length)}`),
      turn("Later questions", start + pageSize)));
}

const questionAt = (place) => document.querySelector(`.question[data-at="${Number(place)}"]`);

function goToQuestion(place) {
  if (place < 0 || !(place < document.querySelector("[data-questions]")?.dataset.questions)) return;
  keepSettings({ at: place });
  if (!questionAt(place)) show();
  questionAt(place).focus({ preventScroll: true });
  questionAt(place).scrollIntoView({ block: "start" });
}

function reviewView(kind) {
  if (!Object.hasOwn(KINDS, kind)) kind = "";
  const ofKind = (wanted) => data.queue.filter((item) => !wanted || item.kind === wanted);
  const tab = (key, label) => (!key || ofKind(key).length > 0) && h("a", { href: address("review", key), "aria-current": key === kind && "true" },
    `${label} ${number(ofKind(key).filter(isOpen).length)}`);
  const key = (name) => h("kbd", {}, name);
  return [
    heading("", "Review", `What the run nearly decided the other way. The likeliest errors that move most ${NOUNS.counted}s come first. `,
      h("span", { class: "keys" }, key("j"), " and ", key("k"), " move between questions, ", key("1"), " to ", key("3"), " answer, ",
        key("u"), " undoes, and ", key("d"), " downloads the fixes.")),
    h("div", { class: "tabs" }, tab("", "All"), Object.entries(KINDS).map(([name, { label }]) => tab(name, label))),
    ofKind(kind).length ? questions(ofKind(kind), 10) : h("p", { class: "note" }, "Nothing to review here."),
  ];
}
