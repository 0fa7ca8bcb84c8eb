// Merging, splitting, dissolving and renaming, as fixes that also hold for later records.
const idsOf = (items) => items.map((item) => item.id);
const subjectFor = (action, items) => `${action}:${idsOf(items).sort().join()}`;
const listed = (names) => (names.length > 3 ? `${names.slice(0, 2).join(", ")} and ${number(names.length - 2)} more` : names.join(" and "));
const titleOf = (chosen) => (chosen.length === 1 ? chosen[0].name : `${counted(chosen.length, NOUN)} such as ${chosen[0].name}`);
const laterOnes = (patterns) => (patterns.length ? `, with any whose ${patterns.map(inWords).join(" or ")}` : "");

// Members by which to name a group: its typical ones, unless they are leaving it. There are two,
// so that a fix holds when one of them has closed.
function anchorsOf(group, leaving = []) {
  const gone = new Set([...idsOf(leaving), ...[...decisions.values()].flatMap(({ moved }) => moved ?? [])]);
  const staying = [...new Set([...group.anchors, ...idsOf(group.members ?? []).reverse()])].filter((id) => !gone.has(id));
  return staying.slice(0, 2);
}

// The ticked items as whole groups, parts of groups and lone sites.
function sorted(items) {
  const whole = new Set(items.filter((item) => item.isGroup));
  const parts = groupBy(items.filter((item) => item.group && !whole.has(item.group)), (record) => record.group);
  for (const [group, chosen] of parts) {
    if (chosen.length < group.sites) continue;
    whole.add(group);
    parts.delete(group);
  }
  return { whole: [...whole].sort((a, b) => b.sites - a.sites), parts, lone: items.filter((item) => !item.isGroup && !item.group) };
}

// The fixes that make a group of their own out of some members.
function leaving(group, chosen) {
  const [lead, [staying]] = [chosen[0].id, anchorsOf(group, chosen)];
  const ticked = new Set(chosen);
  const { patterns, left } = group.members
    ? describe(chosen, group.members.filter((record) => !ticked.has(record))) : { patterns: [], left: chosen };
  const splits = (patterns.length ? patterns : [[]]).map((pattern) => ["split", lead, staying, ...pattern]);
  const named = left.filter(({ id }) => id !== lead).map(({ id }) => ["together", lead, id]);
  return { lead, patterns, fixes: [...splits, ...named] };
}

function merge(items) {
  const { whole, parts, lone } = sorted(items);
  const leavers = [...parts].map(([group, chosen]) => leaving(group, chosen));
  const [home, ...joining] = [...whole.map((group) => anchorsOf(group)), ...leavers.map(({ lead }) => [lead])];
  const [lead, spare] = home ?? [lone[0].id];
  const ticked = new Set(lone);
  const { patterns, left } = describe(lone, lone.length ? loneSites.filter((record) => !ticked.has(record)) : [], true);
  const fixes = [
    ...leavers.flatMap((leaver) => leaver.fixes),
    ...joining.flatMap(([one, other]) => [["together", lead, one], ...(spare && other ? [["together", spare, other]] : [])]),
    ...patterns.map((pattern) => ["gather", lead, null, ...pattern]),
    // `gather` takes lone sites only, and next month the run may make a group of those of one name.
    ...[...new Set([...left, ...patterns.map(([, pattern]) => lone.find(fitter(0, pattern)))])]
      .filter(({ id }) => id !== lead).map(({ id }) => ["together", lead, id]),
  ];
  const names = [...whole.map(groupName), ...[...parts.values(), lone].filter((chosen) => chosen.length).map(titleOf)];
  const moved = idsOf([...parts.values()].flat());
  const words = `Merge ${listed(names)}${laterOnes([...leavers.flatMap((leaver) => leaver.patterns), ...patterns])}`;
  return decide(subjectFor("merge", items), { words, fixes, lead, moved, about: idsOf([...items, ...whole]), mark: "merged" });
}

function splitOff(items) {
  const [[group, chosen]] = sorted(items).parts;
  const { lead, patterns, fixes } = leaving(group, chosen);
  const words = `Split ${titleOf(chosen)} off ${groupName(group)}${laterOnes(patterns)}`;
  const moved = idsOf(chosen);
  return decide(subjectFor("split", items), { words, fixes, moved, lead: chosen.length > 1 && lead, about: [group.id, ...moved], mark: "split" });
}

// `alone` takes out one row, and `split` every row of its site.
function takingOut(record) {
  const fix = totals.sites < totals.records ? ["split", record.id, anchorsOf(record.group, [record])[0]] : ["alone", record.id];
  return { key: "out", words: `${record.name} is in no group`, fixes: [fix], moved: [record.id], about: [record.id], mark: "taken out" };
}

function dissolving(group) {
  return { key: "none", words: `${groupName(group)} is no group`, fixes: [["dissolve", ...anchorsOf(group)]], about: [group.id], mark: "dissolved" };
}

function dissolve(items) {
  const { whole, parts } = sorted(items);
  return whole.every((group) => decide(`group:${group.id}`, dissolving(group)))
    && [...parts.values()].flat().every((record) => decide(`record:${record.id}`, takingOut(record)));
}

// The group that a decision makes, which the run has yet to make.
function groupOfLead({ lead, moved }) {
  const home = !moved.includes(lead) && groups.get(groupIdOf(lead));
  return home || { id: `of ${lead}`, name: records.get(lead).name, lead };
}

function rename(group) {
  const [dialog, input] = ["naming", "new-name"].map((id) => document.getElementById(id));
  input.value = groupName(group);
  document.getElementById("save-name").onclick = () => {
    const name = input.value.trim();
    if (!name) return input.focus();
    dialog.close();
    const fixes = (group.lead ? [group.lead] : anchorsOf(group)).map((id) => ["name", id, null, null, name]);
    decide(`name:${group.id}`, { key: name, words: `${group.name ?? group.id} is called ${name}`, fixes, about: [group.id], mark: "renamed" });
    clearSelection();
  };
  dialog.showModal();
  input.select();
}
