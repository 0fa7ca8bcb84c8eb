-- The ways in which each name opens. Most openings occur once, so they are first known only by a
-- cheap `print`, and `openings_with` spells out those that are wanted.
-- Reads: listings.

-- A name is read from its start, and again after its own town or a store number in front.
CREATE OR REPLACE TEMP MACRO late_reading(name, city) AS
    CASE WHEN starts_with(name, city || ' ') THEN name[length(city) + 2:]
         WHEN name < ':' THEN regexp_extract(name, '^\d{3,} (\D.*)', 1) END;

-- By rec.
CREATE TEMP TABLE late_readings AS
FROM (SELECT rec, true AS late, late_reading(name, city) AS text FROM listings) WHERE text <> '';

CREATE OR REPLACE TEMP MACRO is_wide(text) AS 10 * strlen(text) > 17 * length(text);

-- An opening is up to five words, or nine where each character is a word. In Korean, kana and Thai
-- it may also end inside the first word: it is then `glued`, and `taken` counts characters.
-- By rec.
CREATE TEMP TABLE prints AS
WITH readings AS NOT MATERIALIZED (
    SELECT rec, false AS late, stem AS text FROM listings WHERE stem IS NOT NULL UNION ALL FROM late_readings
), split AS (
    SELECT rec, late, string_split(respelt(text), ' ') AS words FROM readings
), long AS (
    SELECT rec, late, string_split(respelt(text), ' ') AS words, if(is_wide(text), 9, 5) AS most
    FROM readings WHERE text LIKE '% % % %'
), wide AS (
    SELECT rec, late, first_word(text) AS word FROM readings WHERE is_wide(text)
), cut AS (
    -- Most names have up to three words, and joining those costs far less than slicing a list.
    SELECT rec, late, false AS glued, unnest([1, 2, 3]) AS taken,
           unnest([hash(w1), hash(w1 || w2), hash(w1 || w2 || w3)]) AS print,
           unnest([hash(w2), hash(w3), hash(w4)]) AS next, size
    FROM (SELECT rec, late, len(words) AS size, words[1] AS w1, words[2] AS w2, words[3] AS w3, words[4] AS w4
          FROM split)
    UNION ALL
    SELECT rec, late, false, taken, hash(array_to_string(words[:taken], '')), hash(words[taken + 1]), taken
    FROM (SELECT *, unnest(range(4, least(len(words), most) + 1)) AS taken FROM long)
    UNION ALL
    SELECT rec, late, true, taken, name_print(left(word, taken)), hash(word[taken + 1]), taken
    FROM (SELECT *, unnest(range(3, least(length(word) - 1, 10))) AS taken
          FROM wide WHERE strlen(word) = 3 * length(word))
)
SELECT rec, late, glued, taken::TINYINT AS taken, print, next FROM cut WHERE taken <= size;

-- `wanted` names a table with the column `print`. Each opening comes with its row of `listings`.
CREATE OR REPLACE TEMP MACRO openings_with(wanted) AS TABLE
WITH read AS (
    SELECT *, CASE WHEN late THEN late_reading(name, city) ELSE stem END AS text
    FROM listings JOIN (SELECT * EXCLUDE (print) FROM prints SEMI JOIN query_table(wanted) USING (print)) USING (rec)
), cut AS (
    SELECT *, CASE WHEN glued THEN left(text, taken) WHEN taken = 1 THEN first_word(text)
                   ELSE array_to_string(string_split(text, ' ')[:taken], ' ') END AS opening
    FROM read
)
SELECT * EXCLUDE (text, taken, next), name_key(opening) AS brand, next AS child,
       CASE WHEN strlen(opening) = strlen(text) THEN '' ELSE substr(text, length(opening) + if(glued, 1, 2)) END AS rest
FROM (FROM cut OFFSET 0) WHERE length(opening) > 1;
