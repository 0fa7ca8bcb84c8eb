// The CSV files that the page writes.
const FIX_HEADER = ["action", "record_id", "other_id", "column", "value", "group", "note"];
// Text that a spreadsheet would run gets an apostrophe in front. `text/formulas.py` has the same rule.
const FORMULA = /^[' \t\r\n]*[=@\uff1d\uff20+\uff0b\uff0d-]/;
const NUMBER_OR_PHONE = /^[' \t\r\n]*[+\uff0b\uff0d-][0-9 ().,;/%+-]*((e|x|ext[.]?) ?[+-]?[0-9]+)?$/i;

const guard = (cell) => (FORMULA.test(cell) && !NUMBER_OR_PHONE.test(cell) ? `'${cell}` : cell);
const quoted = (cell) => (/[",;\t|\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const csvLine = (cells) => cells.map((cell) => quoted(guard(String(cell ?? "")))).join(",");
const fixCells = ({ action, record, other, column, value, group }) => [action, record, other, column, value, group];

function download(name, rows) {
  const content = `${rows.map(csvLine).join("\n")}\n`;
  // The byte-order mark tells a spreadsheet that the file is UTF-8.
  const href = URL.createObjectURL(new Blob([/[^\0-\x7f]/.test(content) ? "\ufeff" : "", content], { type: "text/csv" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// All the fixes in force: those that the run was given, and then the page's.
function downloadFixes() {
  if (catchUp()) refresh();
  const decided = decisions.flatMap(({ lines, words }) => lines.map((line, place) => [...fixCells(line), place ? "" : tidy(words)]));
  download("fixes.csv", [FIX_HEADER, ...data.fixes.map(([, ...cells]) => cells), ...decided]);
}
