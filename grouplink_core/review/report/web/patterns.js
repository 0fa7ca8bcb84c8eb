// The patterns by which a fix reaches rows that it has not seen. `patterns.sql` has the same rule.
const OPENING_WORDS = 5;
const OPENING_LETTERS = 10;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー]/u;

function plain(cell) {
  const hasLetterMarks = /[\u0900-\u109f\u3040-\u30ff]/.test(cell);
  const unaccented = hasLetterMarks ? cell : cell.normalize("NFD").replace(/\p{M}/gu, "");
  // DuckDB lowers each letter on its own.
  const lower = unaccented.normalize("NFC").replaceAll("Σ", "σ").replaceAll("İ", "i").toLowerCase();
  return lower.replace(/['’]/g, "").replace(/[^\p{L}\p{N}\p{M}]+/gu, " ").trim();
}

// A cell fits a pattern whole, or by one of its values.
const pieces = (cell) => [...new Set([cell, ...cell.split(";")].map(plain))].filter(Boolean);

// Of the patterns that we might write, all that a cell fits: the whole, then the longest prefix.
function patternsOf(cell, withPrefixes) {
  const whole = pieces(cell);
  const prefixes = (piece) => {
    const [words, letters] = [piece.split(" ").slice(0, OPENING_WORDS), [...piece].slice(0, OPENING_LETTERS)];
    return [
      ...words.map((_, last) => `${words.slice(0, last + 1).join(" ")} *`).reverse(),
      ...letters.flatMap((letter, last) => (last && UNSPACED.test(letter) ? `${letters.slice(0, last + 1).join("")}*` : [])).reverse(),
    ];
  };
  // An accent counts only beside kana, so a prefix that keeps one would be read without it.
  const usable = (pattern) => plain(pattern) === pattern.replace(/ ?\*$/, "");
  return [...whole, ...(withPrefixes ? whole.flatMap(prefixes) : [])].filter(usable);
}
