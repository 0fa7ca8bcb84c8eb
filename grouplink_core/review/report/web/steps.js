// The steps that decisions are made of. Each changes the page's groups, and gives the lines of
// fixes that do the same to the groups as the lines before have left them.
const LEAST_FOR_PREFIX = 3; // names; what fewer share may be chance, and would catch strangers later
const LEAST_FOR_REGION = 2;

const hasAllSites = records.size === totals.sites && !sites.some((site) => site.isCut);
const hasAllNames = found.size + data.unlisted.length === totals.groups;
// A pattern on this header picks groups by their names, and rows too if the input has such a column.
const GROUP_NAME = "group_name";
const isHeaderFree = data.columns.every(({ name }) => name !== GROUP_NAME);
const touched = new Set(found.keys());
// Where a group went that was merged into another.
const successors = new Map();
const presentGroup = (id) => (successors.has(id) ? presentGroup(successors.get(id)) : groups.get(id));

function forgetDecisions() {
  for (const site of sites) Object.assign(site, { group: groups.get(site.home?.id), decision: null });
  for (const id of touched) {
    if (groups.has(id)) removeGroup(groups.get(id));
    if (found.has(id)) addGroup(id, found.get(id));
  }
  touched.clear();
  successors.clear();
}

function addGroup(id, run) {
  const { name = null, members = [], unseen = [], spots = [], anchor, brand, parent, confidence } = run ?? {};
  const group = { id, run, isGroup: true, members: new Set(members), unseen, spots, anchor, brand, parent, confidence, decisions: [] };
  for (const site of members) site.group = group;
  groups.set(id, group);
  setName(group, name);
  recount(group);
  return group;
}

function removeGroup(group) {
  setName(group, null);
  groups.delete(group.id);
}

function note(group, decision) {
  touched.add(group.id);
  if (!group.decisions.includes(decision)) group.decisions.push(decision);
  if (group.sites !== group.members.size + sum(group.unseen, (one) => one.sites)) group.confidence = null;
  recount(group);
}

// Groups and sites as the groups that move whole, and the other sites by the group that they leave.
function sorted(given, chosen) {
  const parts = groupBy(chosen.filter((site) => !given.includes(site.group)), (site) => site.group);
  const full = [...parts.keys()].filter((group) => group && parts.get(group).length === group.sites).sort(heaviestFirst);
  for (const group of full) parts.delete(group);
  return { whole: [...given, ...full], parts, loose: [...parts.values()].flat() };
}

// Each pattern that a site fits, as [column, pattern] in JSON, once for each row that differs.
function patternKeys(site) {
  const own = data.columns.flatMap(({ facet }, column) => (column === 0 || facet ? [[column, site.cells[column]]] : []));
  return (site.keys ??= [...own, ...site.others].flatMap(([column, cell]) =>
    patternsOf(cell, column === 0).map((pattern) => JSON.stringify([column, pattern]))));
}

let sitesByPattern;
function fitting(key) {
  sitesByPattern ??= groupBy(sites.flatMap((site) => patternKeys(site).map((one) => [one, site])), ([one]) => one);
  return sitesByPattern.get(key).map(([, site]) => site);
}

// The id of a sure member that stays, by which a fix can name the group.
function anchorOf(group, leaving = new Set()) {
  const staying = [...group.members].filter((site) => !leaving.has(site));
  return group.anchor ?? staying.reduce((one, other) => (other.confidence > one.confidence ? other : one)).id;
}

// The cells of a fix that picks a whole group: its name, unless that would pick one outside `whole`.
function pickGroup(group, whole) {
  const [value] = patternsOf(group.name ?? "", false);
  const isOwn = value && isHeaderFree && hasAllNames && [...bearers.get(value)].every((other) => whole.includes(other));
  return isOwn ? { column: GROUP_NAME, value } : { other: anchorOf(group) };
}

// The cells of fixes that pick just these sites: patterns where the page can tell that they fit no
// other site, and ids for the rest. `isThere` says of another site that picking it would do no harm.
function pickSites(parts, isThere, byRegion) {
  const chosen = new Set([...parts.values()].flat());
  const [left, picks] = [new Set(chosen), []];
  for (const [group, leaving] of parts) {
    const isKnown = group && !group.unseen.length && ![...group.members].some((site) => site.isCut);
    for (const [key] of [...groupBy(leaving.flatMap(patternKeys), (one) => one)].sort((a, b) => b[1].length - a[1].length)) {
      const [[column, value], fits] = [JSON.parse(key), fitting(key)];
      const least = column ? LEAST_FOR_REGION : value.endsWith("*") ? LEAST_FOR_PREFIX : 1;
      const reached = fits.filter((site) => left.has(site) && site.group === group);
      if (reached.length < least || (column && !byRegion) || data.columns[column].name === GROUP_NAME) continue;
      const strangers = fits.filter((site) => !chosen.has(site) && !isThere(site));
      const anywhere = !column && !strangers.length && (hasAllSites || (least === 1 && reached[0].hasOwnNames));
      if (!anywhere && !(isKnown && strangers.every((site) => site.group !== group))) continue;
      picks.push({ column: data.columns[column].name, value, other: anywhere ? null : anchorOf(group, chosen) });
      for (const site of anywhere ? fits : reached) left.delete(site);
    }
  }
  return [...picks, ...[...left].map(({ id }) => ({ record: id }))];
}

// Moves sites to a group, or to none. A chain that is left with one site is no chain.
function move(parts, home, decision) {
  const lines = [];
  for (const [group, leaving] of parts) {
    for (const site of leaving) {
      group?.members.delete(site);
      home?.members.add(site);
      Object.assign(site, { group: home, decision });
    }
    if (group) note(group, decision);
    if (group?.sites === 1 && !BY_ROWS) lines.push(...scatter([group], [], decision).lines);
  }
  return lines;
}

const distinct = (picks) => [...new Map(picks.map((pick) => [JSON.stringify(pick), pick])).values()];
const listed = (names) => (names.length > 3 ? `${names.slice(0, 2).join(", ")} and ${number(names.length - 2)} more` : names.join(" and "));
const titleOf = (chosen) => (chosen.length === 1 ? chosen[0].name : `${sizeOf(chosen)} such as ${chosen[0].name}`);

function laterOnes(picks) {
  const verb = (value) => (value.endsWith("*") ? `begins “${value.replace(/ ?\*$/, "")}”` : `is “${value}”`);
  const rules = picks.filter(({ column, value }) => value && (column !== data.columns[0].name || value.endsWith("*")));
  return rules.length ? `, with any whose ${rules.slice(0, 3).map(({ column, value }) => `${column} ${verb(value)}`).join(" or ")}` : "";
}

// Makes one group of some groups and sites. The first group takes in the rest.
function join(given, chosen, decision, wanted) {
  const { whole, parts, loose } = sorted(given, chosen);
  if (!BY_ROWS && !whole.length && loose.length === 1) return scatter([], loose, decision);
  const name = resultingName(whole, loose, wanted);
  const [first, ...others] = whole;
  const isNamed = first?.name === name && !others.some((other) => namesakes(name).includes(other));
  const picks = pickSites(parts, (site) => whole.includes(site.group), true);
  const lines = [...distinct((isNamed ? others : whole).map((group) => pickGroup(group, whole))), ...picks]
    .map((pick) => ({ action: "merge", ...pick, group: name }));
  const [source] = parts.size === 1 && !first ? parts.keys() : [];
  const words = source ? `Split ${titleOf(loose)} off ${groupName(source)} as “${name}”`
    : whole.length === 1 && !loose.length ? `Rename ${groupName(first)} to “${name}”`
      : `Merge ${listed([...whole.map(groupName), ...(loose.length ? [titleOf(loose)] : [])])} as “${name}”`;

  const home = (given.length && first) || addGroup(`${decision.id}-${decision.made.length}`);
  for (const other of whole.filter((group) => group !== home)) {
    for (const site of other.members) home.members.add(Object.assign(site, { group: home }));
    Object.assign(home, { unseen: [...home.unseen, ...other.unseen], spots: [...home.spots, ...other.spots], anchor: home.anchor ?? other.anchor });
    touched.add(other.id);
    successors.set(other.id, home.id);
    removeGroup(other);
  }
  setName(home, name);
  lines.push(...move(parts, home, decision));
  note(home, decision);
  decision.made.push(home);
  return { lines, words: words + laterOnes(picks) };
}

// Makes a new group of just these sites, under their own name.
const part = (_, chosen, decision) => join([], chosen, decision, usualName(chosen));

// Leaves alone every site of some groups, and some other sites.
function scatter(given, chosen, decision) {
  const { whole, parts } = sorted(given, chosen.filter((site) => site.group));
  const words = [
    ...(whole.length ? [`Dissolve ${listed(whole.map(groupName))}`] : []),
    ...(parts.size ? [`Take ${titleOf([...parts.values()].flat())} out of ${listed([...parts.keys()].map(groupName))}`] : []),
  ].join(". ");
  if (BY_ROWS) {
    // Each name becomes a company. One that is called like its company waits until that name is free.
    const waits = (site) => namesakes(usualName([site])).includes(site.group);
    const all = [...whole.flatMap((group) => [...group.members]), ...[...parts.values()].flat()].sort((a, b) => waits(a) - waits(b));
    return { words, lines: all.flatMap((site) => part([], [site], decision).lines) };
  }
  const picks = [...distinct(whole.map((group) => pickGroup(group, whole))), ...pickSites(parts, (site) => !site.group, false)];
  for (const group of whole) {
    for (const site of group.members) Object.assign(site, { group: undefined, decision });
    touched.add(group.id);
    removeGroup(group);
  }
  return { words, lines: [...picks.map((pick) => ({ action: "alone", ...pick })), ...move(parts, undefined, decision)] };
}

const STEPS = { join, part, scatter };
