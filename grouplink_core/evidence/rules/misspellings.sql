-- A name one slip away from a long, well-established brand carries that brand.
INSERT INTO carriers
WITH established AS (
    SELECT brand, left(brand, 2) AS opening, right(brand, 3) AS ending, trade,
           unnest([length(brand) - 1, length(brand), length(brand) + 1]) AS letters
    FROM carriers SEMI JOIN (FROM candidates WHERE strength >= $many) USING (brand)
    WHERE whole AND length(brand) >= $long_name GROUP BY brand, trade
), unclaimed AS (
    SELECT rec, joined, place, trade, left(joined, 2) AS opening, right(joined, 3) AS ending,
           length(joined) AS letters
    FROM listings
)
SELECT rec, brand, true, place, trade
FROM unclaimed JOIN established USING (opening, ending, letters, trade)
ANTI JOIN (SELECT brand AS joined FROM candidates) USING (joined)
WHERE damerau_levenshtein(joined, brand) = 1 AND NOT starts_with(joined, brand)
  AND regexp_replace(joined, '\D', '', 'g') = regexp_replace(brand, '\D', '', 'g');
