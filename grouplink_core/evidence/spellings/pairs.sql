-- The pairs of spellings that are worth weighing, and what the two have in common.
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

CREATE TEMP VIEW unordered AS
SELECT least(rec, other) AS low, greatest(rec, other) AS high FROM neighbours WHERE rec <> other;

-- How much of each word's weight is found in the other spelling: as it is, run together with the
-- next, with a typo, or abbreviated. A number must be equal, and a first word is never abbreviated.
CREATE OR REPLACE TEMP MACRO found_in(words, weights, other_words, other_letters) AS
    list_transform(words, lambda word, place: weights[place] * CASE
        WHEN list_contains(other_words, word) THEN 1::FLOAT
        WHEN word < ':' THEN 0
        WHEN strlen(word) > 3 AND starts_with(other_letters, word) OR strlen(word) > 5 AND contains(other_letters, word) THEN 0.9
        WHEN len([1 FOR near IN other_words IF jaro_similarity(word, near, 0.86) > 0 OR strlen(near) > 5 AND contains(word, near)
            OR place > 1 AND ascii(word) = ascii(near) AND strlen(near) > 2 AND levenshtein(word, near) = abs(strlen(word) - strlen(near))]) > 0 THEN 0.8
        ELSE 0 END);

CREATE OR REPLACE TEMP MACRO has_own_number(words, found) AS
    len(list_filter(words, lambda word, place: word < ':' AND found[place] = 0)) > 0;

-- By low.
CREATE TEMP TABLE compared AS
WITH paired AS (
    SELECT a, b, (strlen(a.letters), a.key) < (strlen(b.letters), b.key) AS a_is_shorter,
           found_in(a.words, a.weights, b.words, b.letters) AS of_a, found_in(b.words, b.weights, a.words, a.letters) AS of_b
    FROM (SELECT DISTINCT * FROM unordered) JOIN spellings a ON a.rec = low JOIN spellings b ON b.rec = high
    WHERE NOT (a.has_id AND b.has_id)
), summed AS (
    SELECT *, list_sum(of_a) AS found_a, list_sum(of_b) AS found_b, list_sum(a.weights) AS all_a, list_sum(b.weights) AS all_b,
           (found_a + found_b) / (all_a + all_b) AS likeness, jaro_winkler_similarity(a.letters, b.letters) AS letter_likeness
    FROM paired
)
SELECT xor(a.key, b.key) AS candidate, a.rec AS one, b.rec AS other, likeness::FLOAT AS likeness, letter_likeness::FLOAT AS letter_likeness,
       greatest(found_a / all_a, found_b / all_b)::FLOAT AS contained, least(found_a, found_b)::FLOAT AS shared,
       if(a_is_shorter, a.facts[list_position(of_a, list_max(of_a))], b.facts[list_position(of_b, list_max(of_b))]) AS best_word,
       if(a.words[1] = b.words[1], a.facts[1], NULL) AS first_word,
       least(of_a[1] / a.weights[1], of_b[1] / b.weights[1]) AS both_first, greatest(of_a[1] / a.weights[1], of_b[1] / b.weights[1]) AS either_first,
       starts_with(a.letters, b.letters) OR starts_with(b.letters, a.letters) AS is_cut,
       has_own_number(a.words, of_a) AND has_own_number(b.words, of_b) AS numbers_differ,
       least(strlen(a.letters), strlen(b.letters)) AS letters
FROM summed WHERE likeness > 0.15 OR letter_likeness > 0.9;
