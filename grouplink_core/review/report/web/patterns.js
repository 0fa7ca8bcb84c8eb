// The patterns by which a fix reaches records that it has not seen. `patterns.sql` has the same rule.
function bare(cell) {
  const hasLetterMarks = /[\u0900-\u109f\u3040-\u30ff]/.test(cell);
  const unaccented = hasLetterMarks ? cell : cell.normalize("NFD").replace(/\p{M}/gu, "");
  return unaccented.normalize("NFC").toLowerCase().replace(/['’]/g, "");
}

const plain = (cell) => bare(cell).replace(/[^\p{L}\p{N}\p{M}]+/gu, " ").trim();
const pieces = (cell) => [...new Set([...cell.split(";"), cell].map(plain))].filter(Boolean);

function fitter(column, pattern) {
  const spaced = ` ${bare(pattern).replace(/[^\p{L}\p{N}\p{M}*]+/gu, " ").trim()} `;
  const wanted = new RegExp(`^${spaced.replace(/^ \*/, "*").replace(/\* $/, "*").replaceAll("*", ".*")}$`, "u");
  return (record) => pieces(record.cells[column]).some((piece) => wanted.test(` ${piece} `));
}

const MOST_PATTERNS = 12;
const OPENING_WORDS = 5;

// Every pattern that a record fits and that we might write, as [column, pattern], the best first.
function patternsOf(record, byNameOnly) {
  const whole = pieces(record.cells[0]);
  const openings = whole.flatMap((name) => name.split(" ").slice(0, OPENING_WORDS)
    .map((_, last, words) => `${words.slice(0, last + 1).join(" ")} *`).reverse());
  if (byNameOnly) return [...whole, ...openings].map((pattern) => [0, pattern]);
  const found = [...openings, ...whole].map((pattern) => [0, pattern]);
  data.columns.forEach(({ meaning }, column) => {
    if (meaning !== "url" && meaning !== "email") return;
    for (const [, host] of record.cells[column].matchAll(/(?:^|[;\s@]|\/\/)(?:www\.)?([\p{L}\d-]+(?:\.[\p{L}\d-]+)+)(?=$|[\s;/?#:])/gu)) {
      found.push([column, `* ${host.toLowerCase()} *`]);
    }
  });
  for (const facet of ["country", "region", "category"]) {
    const column = data.columns.findIndex((one) => one.facet === facet);
    if (column > 0) found.push(...pieces(record.cells[column]).map((piece) => [column, piece]));
  }
  return found;
}

// A few patterns that between them fit the chosen records and none of the others. Records that
// share nothing particular are left over, for a fix to name one by one.
function describe(chosen, others, byNameOnly) {
  const fitting = new Map();
  for (const record of chosen) {
    for (const key of new Set(patternsOf(record, byNameOnly).map((found) => JSON.stringify(found)))) {
      if (!fitting.has(key)) fitting.set(key, []);
      fitting.get(key).push(record);
    }
  }
  for (const record of others) for (const found of patternsOf(record, byNameOnly)) fitting.delete(JSON.stringify(found));
  const left = new Set(chosen);
  const patterns = [];
  while (patterns.length < MOST_PATTERNS && fitting.size) {
    const reach = ([, fits]) => fits.filter((record) => left.has(record)).length;
    const best = [...fitting].reduce((one, other) => (reach(other) > reach(one) ? other : one));
    const [column, pattern] = JSON.parse(best[0]);
    // What one record has is no rule, unless it is the whole name of a lone one.
    if (reach(best) < (byNameOnly && !pattern.endsWith("*") && records.size >= totals.sites ? 1 : 2)) break;
    fitting.delete(best[0]);
    if (others.some(fitter(column, pattern))) continue;
    patterns.push([data.columns[column].name, pattern]);
    for (const record of best[1]) left.delete(record);
  }
  return { patterns, left: [...left] };
}

function inWords([column, pattern]) {
  const words = pattern.replace(/^\* ?| ?\*$/g, "");
  const verb = pattern.startsWith("*") ? "has" : pattern.endsWith("*") ? "begins" : "is";
  return `${column} ${verb} “${words}”`;
}
