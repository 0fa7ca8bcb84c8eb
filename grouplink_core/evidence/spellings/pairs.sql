-- The pairs of spellings that are worth weighing.
-- Reads: spellings.

-- A spelling is filed as in a dictionary: under its first word and its rarest ones, and backwards
-- for a typo near its start. Place 0 is backwards, and has its known brand for a word.
-- By rec.
CREATE TEMP TABLE entries AS
WITH turned AS (
    SELECT *, array_to_string(words[place:] || words[:place - 1], '') AS text
    FROM (SELECT *, unnest(list_distinct([1] || rarest)) AS place FROM spellings)
    UNION ALL BY NAME
    SELECT *, 0 AS place, reverse(letters) AS text FROM spellings
)
SELECT rec, key, common, place, text, if(place > 0, words[place], brand.id) AS word, len(words) AS size, left(text, 3) AS page FROM turned;

-- Each entry meets the next few on its page, and the shortest spellings that have its word. So a
-- spelling has few pairs, however many are like it.
-- By page.
CREATE TEMP TABLE neighbours AS
SELECT rec AS first, unnest([lead(rec) OVER filed, lead(rec, 2) OVER filed, lead(rec, 3) OVER filed][:if(place > 0, 3, 1)]) AS second
FROM entries WINDOW filed AS (PARTITION BY page, place = 0, common ORDER BY text, key);

-- By word.
INSERT INTO neighbours
WITH shortest AS (
    SELECT word, common, arg_min(rec, (size, place, key), 2) AS others FROM entries WHERE word NOT NULL GROUP BY ALL
)
SELECT rec, unnest(others) FROM entries
JOIN shortest ON shortest.word = entries.word AND shortest.common IS NOT DISTINCT FROM entries.common;

-- One of the two must have the other's rarest word or its brand. A typo leaves half of a word as it was, and to
-- look for that costs little.
-- By first.
CREATE TEMP TABLE pairs_met AS
WITH halves AS MATERIALIZED (
    SELECT rec, has_id, brand, letters, left(word, greatest(3, strlen(word) // 2)) AS start, right(word, greatest(3, (strlen(word) - 1) // 2)) AS ending
    FROM (SELECT *, words[rarest[1]] AS word FROM spellings)
)
SELECT least(first, second) AS one, greatest(first, second) AS other
FROM neighbours JOIN halves a ON a.rec = first JOIN halves b ON b.rec = second
WHERE first <> second AND NOT (a.has_id AND b.has_id)
  -- The user's own list has settled its brands.
  AND (a.brand.is_trusted AND b.brand.is_trusted) IS NOT TRUE
  AND (a.brand.id = b.brand.id
       OR contains(a.letters, b.start) OR contains(a.letters, b.ending) OR contains(b.letters, a.start) OR contains(b.letters, a.ending));
