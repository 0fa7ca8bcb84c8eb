-- Every tie that was weighed on a person's record, as `verdicts/ties.sql` gives them for listings.
-- Reads: organisation_chances, affiliated, organisation_prefix_chances, colleague_chances,
-- value_carriers, misplaced.
CREATE TEMP TABLE ties AS
WITH domains AS (
    SELECT *, (sum((1000 * chance)::INT) OVER (PARTITION BY candidate) / n / 1000)::FLOAT AS overall
    FROM colleague_chances
)
SELECT rec, candidate AS tie, candidate, $name_column AS attribute, 'brand' AS kind, text AS value,
       if($equal_names, 1, chance) AS chance, chance AS overall, NULL::UBIGINT AS value_key
FROM organisation_chances JOIN affiliated ON organisation = candidate WHERE chance >= $possible OR $equal_names
UNION ALL
SELECT rec, candidate, candidate, $name_column, 'brand', text, chance, chance, NULL FROM organisation_prefix_chances
UNION ALL
SELECT rec, candidate, candidate, attribute, 'domain', text,
       if((rec, domain) IN (SELECT (rec, value_key) FROM misplaced), 0, chance), overall, domain
FROM domains
UNION ALL
-- A switchboard, an address or a `dominant` value links those whose organisations' names agree.
SELECT rec, candidate, candidate, attribute, kind, value, 1, 1, value_key FROM value_carriers;

CREATE TEMP TABLE passed_over AS
SELECT rec, candidate AS tie, candidate, text, chance
FROM organisation_chances JOIN affiliated ON organisation = candidate WHERE chance < $possible;
