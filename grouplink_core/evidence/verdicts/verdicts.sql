-- The verdict on each tie. Of the names that a record does not keep, only the likeliest is recorded.
CREATE TEMP TABLE verdicts AS
WITH rightful AS (
    -- The one holder on which a domain is not wrong owns it, though it has nobody to link.
    SELECT value_key FROM ties SEMI JOIN wrong_domains USING (value_key) ANTI JOIN wrong_domains USING (rec, value_key)
    WHERE kind = 'domain' GROUP BY value_key HAVING count(*) = 1
), judged AS MATERIALIZED (
    SELECT ties.* REPLACE (if(kind = 'known brand', 'brand', kind) AS kind), implied, spells,
           CASE WHEN (rec, value_key) IN (SELECT (rec, value_key) FROM (FROM wrong_domains UNION ALL FROM wrong_phones))
                     AND kind <> 'brand' THEN 'suspect'
                WHEN implied IS NOT NULL THEN if(kind LIKE '%brand' OR kind = 'domain', 'owned', 'named')
                WHEN kind = 'known brand' AND count(*) OVER (PARTITION BY tie) = 1 THEN 'owned'
                WHEN kind = 'domain' AND value_key IN (FROM rightful) THEN 'owned'
                WHEN kind = 'domain' AND overall < $some THEN 'shared'
                ELSE 'unlikely' END AS verdict
    FROM ties LEFT JOIN kept USING (rec, tie)
), refused_names AS (
    SELECT rec, tie, candidate, attribute, kind, value, chance FROM judged
    WHERE kind LIKE '%brand' AND value_key IS NULL AND verdict = 'unlikely'
    UNION ALL
    SELECT rec, tie, candidate, $name_column, 'brand', text, chance FROM passed_over
), branded AS (
    SELECT rec, max(chance) FILTER (implied IS NOT TRUE OR spells NOT NULL) AS chance
    FROM judged WHERE kind LIKE '%brand' AND verdict = 'owned' GROUP BY rec
)
-- A brand is as sure on a record as the surest name by which most of its carriers have it.
SELECT rec, tie, candidate, attribute, kind, value, verdict,
       if(kind LIKE '%brand', branded.chance, judged.chance) AS chance
FROM judged LEFT JOIN branded USING (rec) WHERE kind NOT LIKE '%brand' OR verdict = 'owned' AND implied IS NOT TRUE
UNION ALL BY NAME
SELECT *, 'unlikely' AS verdict FROM refused_names WHERE chance >= $possible OR rec NOT IN (SELECT rec FROM branded)
QUALIFY row_number() OVER (PARTITION BY rec ORDER BY chance DESC, candidate) = 1
UNION ALL BY NAME
SELECT rec, attribute, kind, value,
       if((rec, value_key) IN (SELECT (rec, value_key) FROM wrong_phones), 'suspect', 'named') AS verdict
FROM held ANTI JOIN ties USING (rec, value_key);
