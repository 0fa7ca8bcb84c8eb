-- Reads: matches, found_brands, parent_domains, websites, verdicts.
INSERT INTO brand_matches
SELECT rec, brand_id, spelling, parent_id FROM matches JOIN found_brands USING (brand_id)
UNION ALL
SELECT rec, NULL, NULL, min(parent_id)
FROM websites ANTI JOIN matches USING (rec) JOIN parent_domains USING (domain)
ANTI JOIN (SELECT rec, value_key AS domain FROM wrong_domains) USING (rec, domain) GROUP BY rec;

CREATE TEMP TABLE listed_reasons AS
WITH listed AS (
    SELECT 'brand' AS kind, value, count(*) AS n, max(chance) AS best
    FROM matches JOIN found_brands USING (brand_id) GROUP BY value HAVING n > 1
)
SELECT kind, value, greatest(n, carriers), greatest(best, chance),
       ['it is in the list of known brands'] || coalesce(reasons_for[:2], []), coalesce(reasons_against, [])
FROM listed LEFT JOIN tie_reasons USING (kind, value);

DELETE FROM tie_reasons WHERE (kind, value) IN (SELECT (kind, value) FROM listed_reasons);
INSERT INTO tie_reasons FROM listed_reasons;
