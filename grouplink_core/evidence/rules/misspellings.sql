-- A name one slip away from a long, well-established brand carries that brand. Its first two and
-- last three letters must be right. The slip spares either the first four or all after the fifth,
-- so two keys find it, and few names meet on one key however many brands there are.
CREATE OR REPLACE TEMP MACRO spelling_keys(name, letters, trade) AS [
    hash(left(name, 4), right(name, 3), letters, trade),
    hash(left(name, 2), right(name, greatest(3, letters - 5)), letters, trade, 'late')];

INSERT INTO carriers
WITH established AS (
    SELECT brand, trade, unnest([length(brand) - 1, length(brand), length(brand) + 1]) AS letters
    FROM carriers SEMI JOIN (FROM candidates WHERE strength >= $many) USING (brand)
    WHERE whole AND length(brand) >= $long_name GROUP BY brand, trade
), near AS MATERIALIZED (
    SELECT DISTINCT rec, joined, brand, place, trade
    FROM (SELECT *, unnest(spelling_keys(joined, length(joined), trade)) AS key FROM listings)
    JOIN (SELECT brand, unnest(spelling_keys(brand, letters, trade)) AS key FROM established) USING (key)
    ANTI JOIN (SELECT brand AS joined FROM candidates) USING (joined)
    WHERE damerau_levenshtein(joined, brand) = 1
)
SELECT rec, brand, true, place, trade FROM near
WHERE NOT starts_with(joined, brand)
  -- Written with `=`, this test of the digits would become a join key and run on every listing.
  AND list_unique([regexp_replace(joined, '\D', '', 'g'), regexp_replace(brand, '\D', '', 'g')]) = 1;
