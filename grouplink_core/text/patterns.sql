-- In kana, Thai and the scripts of India a mark is part of its letter, and no accent.
CREATE OR REPLACE TEMP MACRO bare(cell) AS replace(replace(lower(
    CASE WHEN strlen(cell) = length(cell) THEN cell
         WHEN regexp_matches(cell, '[\x{0900}-\x{109F}\x{3040}-\x{30FF}]') THEN nfc_normalize(cell)
         ELSE strip_accents(cell) END), $$'$$, ''), '’', '');

-- Lower-case words with one space between, or NULL if there are none.
CREATE OR REPLACE TEMP MACRO plain(cell) AS
    nullif(trim(regexp_replace(bare(cell), '[^\pL\pN\pM]+', ' ', 'g')), '');

-- A cell is compared with a space at each end, so `aldi *` fits "Aldi" and not "Aldine".
CREATE OR REPLACE TEMP MACRO as_like(pattern) AS regexp_replace(
    ' ' || replace(trim(regexp_replace(bare(pattern), '[^\pL\pN\pM*]+', ' ', 'g')), '*', '%') || ' ',
    '^ (%)|(%) $', '\1\2', 'g');

-- Which `holder` fits which `asker`. `cells` has (holder, scope, cell) and `patterns` has (asker,
-- scope, pattern), and only those of one scope meet. A cell fits whole, or by one of its values.
CREATE OR REPLACE TEMP MACRO matches(cells, patterns) AS TABLE
WITH texts AS (
    SELECT holder, scope, ' ' || plain(piece) || ' ' AS text
    FROM (SELECT holder, scope, unnest(if(contains(cell, ';'), split(cell, ';') || [cell], [cell])) AS piece
          FROM query_table(cells))
), likes AS (
    -- Joining on the first letters spares most cells most patterns.
    SELECT asker, scope, as_like(pattern) AS wanted,
           if(contains(left(wanted, 4), '%'), '', left(wanted, 4)) AS opening
    FROM query_table(patterns)
)
SELECT DISTINCT holder, asker
FROM (SELECT *, unnest(['', left(text, 4)]) AS opening FROM texts) JOIN likes USING (scope, opening)
WHERE text LIKE wanted;
