-- A likely brand is also looked for where a prefix would miss it: further inside a name, if it has a
-- word of its own, and with one typo, if it is long and well established.
CREATE TEMP TABLE likely_names AS
SELECT candidate, xor(candidate, whole::UBIGINT) AS key, n, is_everyday, replace(text, ' ', '') AS letters FROM name_chances
WHERE n >= $several AND strlen(text) > 2 AND fact IS NULL AND (chance >= $likely OR $training AND NOT is_plain);

-- A typo spares the first two and the last three letters. In Han, another character is another word.
CREATE OR REPLACE TEMP MACRO spared(letters, size) AS hash(left(letters, 2), right(letters, 3), size);

-- By name_id.
CREATE TEMP TABLE inner_spans AS
WITH established AS (
    SELECT candidate, key AS brand, letters AS meant, unnest(range(length(letters) - 1, length(letters) + 2)) AS size
    FROM likely_names WHERE n >= $many AND length(letters) >= $long_name AND NOT regexp_matches(letters, '\p{Han}|\d')
), rare AS (
    SELECT name_id, replace(name, ' ', '') AS written FROM names WHERE sites < $many AND strlen(name) >= $long_name - 1 OFFSET 0
), typos AS (
    SELECT name_id, candidate, brand FROM rare JOIN established ON spared(written, length(written)) = spared(meant, size)
    WHERE damerau_levenshtein(written, meant) BETWEEN 1 AND strlen(meant) // length(meant)
), found AS (
    SELECT spans.*, candidate, key AS brand, false AS is_typo FROM spans JOIN likely_names USING (key)
    WHERE start > 0 AND NOT is_everyday AND (NOT is_glued OR stop - start > 2)
    UNION ALL
    SELECT spans.*, candidate, brand, true FROM spans JOIN typos USING (name_id) WHERE start = 0 AND next = 0
)
SELECT name_id, key, start, stop, first, last, is_glued, candidate, brand, is_typo FROM found
QUALIFY row_number() OVER (PARTITION BY name_id, candidate ORDER BY start) = 1;

-- By rec.
CREATE TEMP TABLE inner_carriers AS
SELECT * EXCLUDE (key, cell, fits) FROM on_sites('inner_spans') ANTI JOIN name_carriers USING (rec, candidate)
-- A name that recurs, or has a chain's domain of its own, only mentions the brand.
WHERE is_typo OR (namesakes = 1 OR is_after_trade) AND NOT coalesce(users > 1 AND fits, false)
   OR (candidate, website) IN (SELECT (candidate, website) FROM name_websites);
