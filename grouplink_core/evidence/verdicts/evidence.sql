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

CREATE TEMP TABLE commons AS SELECT rec, key_of('common:' || common) AS common FROM listings WHERE common IS NOT NULL;

-- Carriers spell one brand in several ways, and it is known by the usual one. Where most go on
-- alike, the longer name is the brand: "Co op" and not "Co".
INSERT INTO evidence
WITH spellings AS (
    SELECT tie, first(value ORDER BY n DESC, value) AS spelling
    FROM (SELECT tie, value, count(*) AS n FROM verdicts WHERE kind LIKE '%brand' GROUP BY ALL)
    GROUP BY tie HAVING count(*) > 1
), longer AS (
    SELECT spells AS tie, max((length(value), value))[2] AS whole_name
    FROM (FROM kept WHERE spells IS NOT NULL) JOIN ties USING (rec, tie) GROUP BY spells
)
SELECT rec, attribute, kind, coalesce(if(length(whole_name) > length(spelling), whole_name, NULL), spelling, value), verdict,
       if(verdict IN ('owned', 'named'), xor(tie, coalesce(common, 0)), NULL), chance
FROM verdicts LEFT JOIN commons USING (rec) LEFT JOIN spellings USING (tie) LEFT JOIN longer USING (tie);

-- A name that is nearly likely makes no v-clique, but clustering may join its carrier to a core.
INSERT INTO name_keys
WITH nearly AS MATERIALIZED (
    SELECT rec, tie FROM verdicts WHERE kind LIKE '%brand' AND verdict = 'unlikely' AND chance >= $nearly
)
SELECT rec, xor(xor(tie, 4::UBIGINT), coalesce(common, 0)), NULL
FROM (FROM nearly UNION SELECT rec, tie FROM kept SEMI JOIN nearly USING (tie)) LEFT JOIN commons USING (rec);
