// The names of groups. A fix moves sites to the group of a name, so the page must know who has each.
const NAMES_READ = 200; // to find what many sites are called
const SPELLINGS_READ = 9; // of each; their receipt numbers differ, and so drop out
const ARTICLE = /^(the|an?|l[aeo]s?|el|il|de|der|die|das|[ao]s?)$/i;
const tidy = (name) => name.replace(/\s+/g, " ").trim();

// The groups under each of `nameKeys`, with those that are off the page.
const bearers = new Map();
// A fix's `group` is compared in lower case, and its pattern by pieces.
const nameKeys = (name) => (name ? [`=${name.toLowerCase()}`, ...pieces(name)] : []);

function setName(group, name) {
  for (const key of nameKeys(group.name)) bearers.get(key).delete(group);
  for (const key of nameKeys(name)) bearers.set(key, (bearers.get(key) ?? new Set()).add(group));
  Object.assign(group, { name, search: null });
}

for (const [name, count] of data.unlisted) setName({ sites: count, decisions: [] }, name);

const namesakes = (name) => [...(bearers.get(`=${name.toLowerCase()}`) ?? [])];

// The group outside `whole` to which a fix with this name would go. Of namesakes it takes the largest.
function rivalFor(name, whole) {
  const all = namesakes(name);
  const own = all.includes(whole[0]) ? whole[0].sites : 0;
  return all.find((group) => !whole.includes(group) && group.sites >= own);
}

// The commonest first.
function ranked(items, valuesOf) {
  const counts = new Map();
  for (const item of items) for (const value of valuesOf(item)) counts.set(value, (counts.get(value) ?? 0) + weightOf(item));
  return [...counts].sort((a, b) => b[1] - a[1]);
}

const WORD_END = new RegExp(`[\\p{L}\\p{N}\\p{M}](?![\\p{L}\\p{N}\\p{M}'’])|(?<=.)${UNSPACED.source}`, "gu");
const beginnings = (name) => [...name.matchAll(WORD_END)].map((end) => name.slice(0, end.index + end[0].length)).concat(name);
const innerWords = (name) => name.split(" ").flatMap((_, first, words) => beginnings(words.slice(first).join(" ")));

// The longest beginning, or else run of words, that more than half of the names share, as they write it.
function usualName(chosen) {
  const sample = [...chosen].sort(heaviestFirst).slice(0, NAMES_READ).flatMap((site) =>
    spellingsOf(site).slice(0, SPELLINGS_READ).map((name, _, all) => ({ name, sites: 1 / all.length, rows: site.rows / all.length })));
  const shared = (partsOf) => [...groupBy(ranked(sample, ({ name }) => new Set(partsOf(tidy(name)))), ([written]) => plain(written)).values()]
    .filter((ways) => 2 * sum(ways, ([, count]) => count) > sum(sample, weightOf))
    .map(([[written]]) => written).filter((written) => !ARTICLE.test(written)).sort((a, b) => b.length - a.length)[0];
  return shared(beginnings) || shared(innerWords) || ranked(sample, ({ name }) => [tidy(name)])[0][0] || chosen[0].id;
}

// The name that `whole` groups and `chosen` sites get as one group: the first group's, or the sites'
// own. If another group has it, their one region or else a number is added.
function resultingName(whole, chosen, wanted) {
  const members = [...whole.flatMap((group) => [...group.members]), ...chosen];
  const name = tidy(wanted ?? whole[0]?.name ?? "") || (members.length ? usualName(members) : whole[0].id);
  const regions = ranked(members, ({ region }) => [region]);
  const tries = [name, ...(regions.length === 1 && regions[0][0] ? [tidy(`${name} (${regions[0][0]})`)] : [])];
  for (let count = 2; tries.every((one) => rivalFor(one, whole)); count++) tries.push(`${name} (${count})`);
  return tries.find((one) => !rivalFor(one, whole));
}
