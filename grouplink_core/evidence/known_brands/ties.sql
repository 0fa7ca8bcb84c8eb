-- Hands on the ties with one more for each known brand, and without those that would join two
-- brands or that rest on a generic name.
-- Reads: ties, matches, found_brands, parent_domains, weighed_mentions, in_country, main_websites.
ALTER TABLE ties RENAME TO unlisted_ties;

-- A tie that several brands hold stays with the one that it names, or else with one that has nearly
-- all of it. A parent's domain stays with none.
CREATE TEMP TABLE tie_owners AS
WITH held AS (
    SELECT tie, brand_id, count(*) AS n, bool_or(key = tie) AS is_named,
           bool_or(value_key IN (SELECT domain FROM parent_domains)) AS is_parents,
           bool_or(key = name_key(split_part(value, '.', 1))) AS is_spelt
    FROM unlisted_ties JOIN matches USING (rec) WHERE unlisted_ties.chance >= $nearly GROUP BY ALL
), ranked AS (
    SELECT tie, unnest(arg_max({owner: brand_id, n: n, is_named: is_named, is_spelt: is_spelt},
                               (coalesce(is_named, false), n, brand_id))),
           sum(n) AS total, coalesce(bool_or(is_parents), false) AS is_parents
    FROM held GROUP BY tie
)
SELECT tie, is_parents,
       CASE WHEN is_parents THEN if(is_spelt AND n >= $most * total, owner, NULL)
            WHEN is_named OR n >= $most * total THEN owner END AS owner
FROM ranked;

-- A name is generic in some trades only, so with no trade to go by a sure one stands. The pattern is
-- dear, and a table of their own keeps it to the distinct names.
CREATE TEMP TABLE unlisted_names AS
SELECT DISTINCT tie, value FROM unlisted_ties ANTI JOIN tie_owners USING (tie)
WHERE kind = 'brand' AND value_key IS NULL AND candidate IS NOT NULL AND chance >= $nearly
  AND (overall < $sure OR (SELECT count(trade) > 0 FROM listings));
CREATE TEMP TABLE generic_ties AS SELECT DISTINCT tie FROM unlisted_names WHERE is_generic(value);

CREATE TEMP TABLE ties AS
WITH led AS (
    -- Such a tie would lead a site that no list knows to one brand, and a tie of no brand's to another.
    SELECT DISTINCT rec FROM unlisted_ties JOIN tie_owners USING (tie) WHERE owner IS NOT NULL AND chance >= $nearly
), backed AS (
    -- A domain may still show that these are one business.
    SELECT tie FROM (SELECT tie, website, count(*) AS n FROM unlisted_ties SEMI JOIN generic_ties USING (tie)
                     JOIN main_websites USING (rec) GROUP BY ALL)
    GROUP BY tie HAVING max(n) > 1 AND max(n) >= $most * sum(n)
), strangers AS (
    -- The name begins like a brand's and goes on to another trade, which few of its like do.
    SELECT rec, key AS tie FROM weighed_mentions ANTI JOIN matches USING (rec) GROUP BY rec, key
    HAVING bool_and(ends_in_other_trade)
    QUALIFY count(*) OVER (PARTITION BY key) < $several
), namesakes AS (
    -- Those of a brand's name in countries where it is not have that name among themselves.
    SELECT rec, key AS tie FROM in_country ANTI JOIN matches USING (rec) WHERE stated IS NOT NULL
    GROUP BY ALL HAVING bool_and(place = 'abroad')
), judged AS (
    SELECT unlisted_ties.* REPLACE (if(namesakes.rec IS NULL OR owner IS NULL, tie, xor(tie, 8::UBIGINT)) AS tie),
           tie_owners.tie IS NOT NULL AND CASE
               WHEN brand_id IS NOT NULL THEN brand_id IS DISTINCT FROM owner
               WHEN owner IS NULL THEN rec IN (FROM led)
               ELSE strangers.rec IS NOT NULL END
           OR tie IN (FROM generic_ties EXCEPT FROM backed) AS is_cut,
           coalesce(is_parents, false) AS is_parents
    FROM unlisted_ties LEFT JOIN tie_owners USING (tie) LEFT JOIN (SELECT rec, brand_id FROM matches) USING (rec)
    LEFT JOIN strangers USING (rec, tie) LEFT JOIN namesakes USING (rec, tie)
)
-- A tie that is cut keeps a chance at which its value is not taken for a wrong one.
SELECT * EXCLUDE (is_cut, is_parents) REPLACE (
    CASE WHEN NOT is_cut THEN chance WHEN is_parents THEN $some ELSE least(chance, $some) END AS chance,
    if(is_cut AND is_parents, 0, overall) AS overall)
FROM judged
UNION ALL BY NAME
SELECT rec, tie, $name_column AS attribute, 'brand' AS kind, value, chance, chance AS overall
FROM matches JOIN found_brands USING (brand_id) QUALIFY count(*) OVER (PARTITION BY brand_id) > 1;
