-- The pairs of spellings that are worth weighing.
-- Reads: spellings.

-- A spelling is filed as in a dictionary: under its first word and its rarest ones, and backwards
-- for a typo near its start. Place 0 is backwards.
-- By rec.
CREATE TEMP TABLE entries AS
WITH turned AS (
    SELECT *, array_to_string(words[place:] || words[:place - 1], '') AS text
    FROM (SELECT *, unnest(list_distinct([1] || rarest)) AS place FROM spellings)
    UNION ALL BY NAME
    SELECT *, 0 AS place, reverse(letters) AS text FROM spellings
)
SELECT rec, key, common, place, text, words[place] AS word, len(words) AS size, left(text, 3) AS page FROM turned;

-- Each entry meets the next few on its page, and the shortest spellings that have its word. So a
-- spelling has few pairs, however many are like it.
-- By page.
CREATE TEMP TABLE neighbours AS
SELECT rec, unnest([lead(rec) OVER filed, if(place > 0, lead(rec, 2) OVER filed, NULL), if(place > 0, lead(rec, 3) OVER filed, NULL)]) AS other
FROM entries WINDOW filed AS (PARTITION BY page, place = 0, common ORDER BY text, key);

-- By word.
INSERT INTO neighbours
WITH shortest AS (
    SELECT word, common, arg_min(rec, (size, place, key), 2) AS others FROM entries WHERE place > 0 GROUP BY ALL
)
SELECT rec, unnest(others) FROM entries
JOIN shortest ON shortest.word = entries.word AND shortest.common IS NOT DISTINCT FROM entries.common;

CREATE TEMP VIEW pairs_met AS
SELECT least(rec, other) AS one, greatest(rec, other) AS other FROM neighbours WHERE rec <> neighbours.other;
