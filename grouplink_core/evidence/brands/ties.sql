-- The ties that go on to the verdicts: one for each known brand, and the others cut where they would
-- join two brands.

-- A tie that several brands hold stays with the one that it names, or else with one that has most of it.
CREATE TEMP TABLE tie_owners AS
WITH held AS (
    SELECT tie, brand_id, count(*) AS n, coalesce(bool_or(key = tie), false) AS is_named,
           coalesce(bool_or(value_key IN (SELECT domain FROM parent_domains WHERE is_shared)), false) AS is_parents
    FROM weighed_ties JOIN matches USING (rec) WHERE weighed_ties.chance >= $nearly GROUP BY ALL
), ranked AS (
    SELECT tie, unnest(arg_max({owner: brand_id, n: n, is_named: is_named}, (is_named, n, brand_id))),
           sum(n) AS total, bool_or(is_parents) AS is_parents
    FROM held GROUP BY tie
)
SELECT tie, is_parents, if(is_named OR n >= if(is_parents, 1 - $rare, $most) * total, owner, NULL) AS owner FROM ranked;

-- By rec.
CREATE TEMP TABLE ties AS
WITH led AS (
    -- Such a tie would lead a site that no list knows to one brand, and a tie of no brand's to another.
    SELECT DISTINCT rec FROM weighed_ties JOIN tie_owners USING (tie) WHERE owner IS NOT NULL AND chance >= $nearly
), strangers AS (
    -- Those that have a brand's name in another trade or country have it among themselves.
    SELECT rec, key AS tie, true AS is_stranger FROM brand_chances ANTI JOIN matches USING (rec)
    GROUP BY rec, key HAVING bool_and(refusal = 'stranger')
), judged AS (
    SELECT weighed_ties.* REPLACE (if(is_stranger AND owner NOT NULL, xor(tie, 8::UBIGINT), tie) AS tie), coalesce(is_parents, false) AS is_parents,
           tie_owners.tie IS NOT NULL AND CASE WHEN brand_id IS NOT NULL THEN brand_id IS DISTINCT FROM owner
                                               ELSE owner IS NULL AND rec IN (FROM led) END AS is_cut
    FROM weighed_ties LEFT JOIN tie_owners USING (tie) LEFT JOIN (SELECT rec, brand_id FROM matches) USING (rec)
    LEFT JOIN strangers USING (rec, tie)
)
-- A tie that is cut keeps a chance at which its value is not taken for a wrong one.
SELECT * EXCLUDE (is_cut, is_parents) REPLACE (
    CASE WHEN NOT is_cut THEN chance WHEN is_parents THEN $some ELSE least(chance, $some) END AS chance,
    if(is_cut AND is_parents, 0, overall) AS overall)
FROM judged
UNION ALL BY NAME
SELECT rec, candidate AS tie, candidate, $name_column AS attribute, 'known brand' AS kind, value, chance, chance AS overall
FROM matches JOIN found_brands USING (brand_id);
