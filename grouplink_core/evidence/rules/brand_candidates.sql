-- A brand is a name, or its leading words, that lives on one domain: its home. Words are joined,
-- so "Blue Bird" and "Bluebird" are one brand.
CREATE OR REPLACE TEMP MACRO leading_words(stem) AS list_append(
    list_transform(range(1, least(len(string_split(stem, ' ')), 6)),
                   lambda n: array_to_string(string_split(stem, ' ')[:n], '')),
    replace(stem, ' ', ''));

CREATE TEMP TABLE candidates AS
WITH carried AS (
    -- One colleague on the organisation's own domain is enough to show that the name is real.
    SELECT value_key, replace(label, '-', '') AS label, users, stem_fits, joined,
           unnest(leading_words(stem)) AS brand
    FROM trusted_sites JOIN listings USING (rec) WHERE users > 1 OR NOT $chains
), continued AS (
    SELECT brand, label, users, value_key, joined[length(brand) + 1:length(brand) + 2] AS next,
           count(*) AS n, bool_or(stem_fits) AS fits
    FROM carried GROUP BY ALL
), counted AS (
    -- "Taco" is no brand where every name goes on "Casa": it must end there, or branch out.
    SELECT brand, label, users, value_key, sum(n) AS n, bool_or(fits) AS fits,
           sum(n) FILTER (next = '') >= $some * sum(n) AS whole,
           max(n) FILTER (next <> '') <= $most * sum(n) AS branches
    FROM continued GROUP BY ALL
)
SELECT brand, coalesce(bool_or(branches AND fits), false) AS branches,
       max(n) AS strength
FROM counted
WHERE length(brand) > 1
  AND (brand = label OR whole OR branches AND regexp_matches(brand, '\pL'))  -- not a house number
  AND if(n > 1, contains(label, brand) OR n >= least($some * users, $many) OR whole AND fits,
         fits AND NOT $chains)
GROUP BY ALL;

CREATE TEMP TABLE carriers AS
WITH openings AS (
    -- Splitting a name costs more than looking up its first word, and few names carry a candidate.
    SELECT left(brand, unnest(range(1, length(brand) + 1))) AS opening FROM candidates
), carried AS (
    SELECT *, unnest(leading_words(stem)) AS brand
    FROM listings SEMI JOIN openings ON opening = first_word(stem)
)
SELECT rec, brand, brand = joined AS whole, place, trade FROM carried SEMI JOIN candidates USING (brand);
