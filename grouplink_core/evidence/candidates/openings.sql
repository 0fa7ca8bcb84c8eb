-- The ways in which each name opens. Most openings occur once, so they are first known only by a
-- cheap `print`, and `openings_with` spells out those that are wanted.
-- Reads: listings.

-- A name is read from its start, and again after its own town or a store number in front.
-- By rec.
CREATE TEMP TABLE readings AS
SELECT rec, false AS late, stem AS text FROM listings WHERE stem IS NOT NULL
UNION ALL
SELECT rec, true, text FROM (
    SELECT rec, CASE WHEN starts_with(name, city || ' ') THEN name[length(city) + 2:]
                     WHEN name < ':' THEN regexp_extract(name, '^\d{3,} (\D.*)', 1) END AS text
    FROM listings)
WHERE text <> '';

-- An opening is up to five words, or nine where each character is a word. In Korean, kana and Thai
-- it may also end inside the first word: it is then `glued`, and `taken` counts characters.
-- By rec.
CREATE TEMP TABLE prints AS
WITH split AS (
    SELECT rec, late, string_split(respelt(text), ' ') AS words FROM readings
), wide AS MATERIALIZED (
    SELECT rec, late, string_split(text, ' ') AS words FROM readings
    WHERE 10 * strlen(text) > 17 * length(text)
), cut AS (
    SELECT rec, late, false AS glued, unnest([1, 2, 3, 4, 5]) AS taken,
           unnest([hash(w1), hash(w1 || w2), hash(w1 || w2 || w3), hash(w1 || w2 || w3 || w4),
                   hash(w1 || w2 || w3 || w4 || w5)]) AS print,
           unnest([hash(w2), hash(w3), hash(w4), hash(w5), hash(w6)]) AS next, size
    FROM (SELECT rec, late, len(words) AS size, words[1] AS w1, words[2] AS w2, words[3] AS w3,
                 words[4] AS w4, words[5] AS w5, words[6] AS w6 FROM split)
    UNION ALL
    SELECT rec, late, false, taken, name_print(array_to_string(words[:taken], ' ')), hash(words[taken + 1]), len(words)
    FROM (SELECT *, unnest(range(6, least(len(words) + 1, 10))) AS taken FROM wide)
    UNION ALL
    SELECT rec, late, true, taken, name_print(left(words[1], taken)), hash(words[1][taken + 1]), taken
    FROM (SELECT *, unnest(range(3, least(length(words[1]) - 1, 10))) AS taken
          FROM wide WHERE strlen(words[1]) = 3 * length(words[1]))
)
SELECT rec, late, glued, taken::TINYINT AS taken, print, next FROM cut WHERE taken <= size;

-- `wanted` names a table with the column `print`.
CREATE OR REPLACE TEMP MACRO openings_with(wanted) AS TABLE
WITH cut AS (
    SELECT rec, late, glued, next, text,
           CASE WHEN glued THEN left(text, taken) WHEN taken = 1 THEN first_word(text)
                ELSE array_to_string(string_split(text, ' ')[:taken], ' ') END AS opening
    FROM readings JOIN (FROM prints SEMI JOIN query_table(wanted) USING (print)) USING (rec, late)
)
SELECT rec, late, glued, opening, name_key(opening) AS brand, next AS child,
       substr(text, length(opening) + if(glued, 1, 2)) AS rest
FROM (FROM cut OFFSET 0) WHERE length(opening) > 1;
