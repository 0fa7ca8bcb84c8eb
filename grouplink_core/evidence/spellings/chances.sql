-- Are these two spellings one company's?
-- Reads: pairs_met, spellings, variety.

-- An abbreviation, such as "Intl", keeps the first letter and only leaves others out. A typo changes
-- the start or the end but not both. CASE, unlike AND, spares most words the distances.
CREATE OR REPLACE TEMP MACRO is_like(word, near, may_be_short) AS CASE
    WHEN strlen(near) > 5 AND contains(word, near) THEN true
    WHEN ascii(word) <> ascii(near) AND NOT ends_with(word, right(near, 3)) THEN false
    WHEN jaro_similarity(word, near, 0.83) > 0 THEN levenshtein(word, near) <= greatest(2, if(may_be_short, abs(strlen(word) - strlen(near)), 0))
    WHEN may_be_short AND ascii(word) = ascii(near) AND strlen(near) > 2 THEN levenshtein(word, near) = abs(strlen(word) - strlen(near))
    ELSE false END;

-- How much of each word's weight is found in the other spelling. A word that begins with a digit
-- sorts before ':', and must be equal. A first word is never abbreviated.
CREATE OR REPLACE TEMP MACRO found_in(words, weights, other_words, other_letters) AS
    list_transform(words, lambda word, place: weights[place] * CASE
        WHEN list_contains(other_words, word) THEN 1::FLOAT
        WHEN word < ':' THEN 0
        WHEN strlen(word) > 3 AND starts_with(other_letters, word) OR strlen(word) > 5 AND contains(other_letters, word) THEN 0.9
        WHEN len([1 FOR near IN other_words IF is_like(word, near, place > 1)]) > 0 THEN 0.8
        ELSE 0 END);

CREATE OR REPLACE TEMP MACRO own_weight(weights, found) AS
    list_max(list_transform(weights, lambda weight, place: if(found[place] = 0, weight, 0)));
-- Whether a word of its own is a common one, such as a trade, and not a town or a code.
CREATE OR REPLACE TEMP MACRO is_described(facts, found) AS
    len(list_filter(facts, lambda word, place: found[place] = 0 AND word.describes)) > 0;
-- The words that the other spelling has with no typo.
CREATE OR REPLACE TEMP MACRO unchanged(facts, weights, found) AS list_filter(facts, lambda word, place: found[place] > 0.85 * weights[place]);
CREATE OR REPLACE TEMP MACRO has_own_number(words, found) AS
    len(list_filter(words, lambda word, place: word < ':' AND found[place] = 0)) > 0;

-- By one.
CREATE TEMP TABLE compared AS
SELECT one, other, found_in(a.words, a.weights, b.words, b.letters) AS of_a, found_in(b.words, b.weights, a.words, a.letters) AS of_b
FROM (SELECT DISTINCT * FROM pairs_met) JOIN spellings a ON a.rec = one JOIN spellings b ON b.rec = other;

-- By one.
CREATE TEMP TABLE spelling_chances AS
WITH summed AS (
    SELECT a, b, of_a, of_b, list_sum(of_a) AS found_a, list_sum(of_b) AS found_b, list_sum(a.weights) AS all_a, list_sum(b.weights) AS all_b,
           (found_a + found_b) / (all_a + all_b) AS likeness,
           least(own_weight(a.weights, of_a), own_weight(b.weights, of_b)) AS own, own - least(list_max(of_a), list_max(of_b)) AS rivalry
    FROM compared JOIN spellings a ON a.rec = one JOIN spellings b ON b.rec = other
), near AS (
    -- Two names are not near if each has a word of its own that says more than any that they share.
    FROM summed WHERE likeness > 0.15 AND rivalry < 0 OR a.brand.id = b.brand.id
), described AS (
    SELECT *, is_described(a.facts, of_a) AS a_described, is_described(b.facts, of_b) AS b_described,
           unchanged(a.facts, a.weights, of_a) || unchanged(b.facts, b.weights, of_b) AS equal_words,
           -- "Total Lighting" and "Total Plumbing" only share a word that is also a brand.
           a.brand.id = b.brand.id AND (a.brand.is_distinct AND b.brand.is_distinct OR NOT a_described AND NOT b_described) AS is_one_brand
    FROM near
), facts AS (
    SELECT *, CASE WHEN is_one_brand THEN 'shared brand' WHEN a.words = b.words THEN 'other number'
                   WHEN own = 0 THEN 'spelling' ELSE 'shared word' END AS question,
           if((strlen(a.letters), a.key) < (strlen(b.letters), b.key),
              a.facts[list_position(of_a, list_max(of_a))], b.facts[list_position(of_b, list_max(of_b))]) AS best_word,
           if(a.words[1] = b.words[1], a.facts[1], NULL) AS first_word
    FROM described, variety
    WHERE is_one_brand OR likeness > 0.15 AND rivalry < 0
        -- Names that each have a word of their own need one in common, and not only a word and its typo.
        AND (own = 0 OR len(equal_words) > 0)
        -- If both say what they are, as "Flash Taxi" and "Flash Glass" do, it must be a rare one, or their first two.
        AND (NOT (a_described AND b_described) OR list_bool_or([word.is_distinct FOR word IN equal_words]) OR a.words[:2] = b.words[:2])
)
SELECT xor(a.key, b.key) AS candidate, a.rec AS one, b.rec AS other, 2 AS n, question, signals, score, chance
FROM weigh_spelling('facts') WHERE $training OR chance >= $possible;
