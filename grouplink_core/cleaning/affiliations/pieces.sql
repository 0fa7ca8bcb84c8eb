-- Cuts each distinct line at its commas, semicolons and brackets. Reads `cells`.

CREATE OR REPLACE TEMP MACRO inline_address() AS
    '(?:\{[^{}]*\}|[^\s,;:<(]+)@[\pL\pN-]+(?:\.[\pL\pN-]+)+|(?:https?://|www\.)[^\s,;<>()]+';

CREATE TEMP TABLE lines AS
WITH distinct_lines AS (
    SELECT DISTINCT name AS line FROM cells
    WHERE CASE WHEN length(name) > 30 THEN true ELSE NOT is_missing(words(folded(name))) END
), unescaped AS (
    SELECT line, undamaged(line) AS text FROM distinct_lines OFFSET 0
), marked AS (
    SELECT *, contains(text, '@') OR contains(text, '://') OR contains(text, 'www.') AS has_address
    FROM unescaped OFFSET 0
)
SELECT line,
       CASE WHEN has_address THEN nullif(array_to_string(list_transform(
           regexp_extract_all(text, inline_address()),
           lambda address: regexp_replace(address, '^.*@', '@')), ';'), '') END AS addresses,
       CASE WHEN has_address THEN regexp_replace(text,
           '(?i:\b(?:e-?mail|electronic|url|web|homepage)(?: ?(?:address|site)(?:es)?)?s?\W*)?(?:'
           || inline_address() || ')', ',', 'g') ELSE text END AS text
FROM marked;

CREATE TEMP TABLE line_pieces AS
WITH untagged AS (
    SELECT rowid AS line_number,
           CASE WHEN contains(text, '<') THEN regexp_replace(
               text, '(?i)<(?:sup|label)>[^<]*</\w+>|</?[a-z][^<>]*>', ' ', 'g') ELSE text END AS text
    FROM lines
), split AS (
    -- A piece keeps the semicolon or bracket before it, and the first of a line gets two semicolons.
    -- ", Inc." stays with its name.
    SELECT line_number, regexp_extract_all(
        ';;' || ltrim(text, ' ,;:(['),
        ';?[;(]?[^,;:()\[\]|\n\t，；（）、،]+(?:, ?(?i:inc|ltd|llc|corp|gmbh)\b\.?)?') AS pieces
    FROM untagged
)
SELECT line_number, generate_subscripts(pieces, 1) AS place, unnest(pieces) AS text FROM split;

CREATE TEMP TABLE distinct_pieces AS SELECT DISTINCT text FROM line_pieces;

CREATE TEMP TABLE piece_parts (
    piece BIGINT, start BIGINT, kind VARCHAR, scope VARCHAR, attached BOOLEAN, shape VARCHAR,
    written VARCHAR, words VARCHAR, initials VARCHAR, country VARCHAR
);
