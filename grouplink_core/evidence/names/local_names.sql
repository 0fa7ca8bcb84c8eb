-- A name that is not one business's everywhere may be one in a territory: a small chain beside its
-- namesakes. It is a candidate where it has more sites than chance would put there.
-- By candidate.
CREATE TEMP TABLE local_names AS
SELECT xor(candidate, territory) AS candidate, candidate AS parent, territory, here.n, size
FROM name_territories here JOIN name_chances everywhere USING (candidate) JOIN territories USING (territory)
WHERE here.n > 1 AND here.n < everywhere.n AND fact IS NULL
  AND (candidate IN (SELECT candidate FROM outsiders)
       OR (chance < $sure OR $training) AND here.n - 1 >= 2 * (everywhere.n - 1) * share
          AND (whole OR here.n <= $most * everywhere.n));

-- By territory.
CREATE TEMP TABLE local_carriers AS
SELECT name_carriers.* REPLACE (local_names.candidate AS candidate, xor(brand, territory) AS brand)
FROM name_carriers JOIN local_names USING (territory) WHERE name_carriers.candidate = parent;
