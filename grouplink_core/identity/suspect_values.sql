-- The values that belong to another group than their record's: those that `evidence` judged
-- suspect, and those that it accepted but that bridge two groups.

INSERT INTO suspect_values
WITH held AS MATERIALIZED (
    SELECT rec, attribute, kind, value, verdict, clique, key
    FROM evidence ANTI JOIN copies USING (rec) LEFT JOIN members USING (rec)
    WHERE verdict NOT IN ('shared', 'unlikely') AND kind NOT IN ('brand', 'local brand')
),
judged AS (
    FROM held WHERE verdict = 'suspect'
),
rightful_holders AS (
    SELECT kind, value, group_id, count(*) AS holders
    FROM (FROM held SEMI JOIN judged USING (kind, value)) JOIN headings USING (key)
    WHERE verdict <> 'suspect'
    GROUP BY ALL
),
value_owners AS (
    SELECT kind, value, min((-holders, group_id))[2] AS group_id
    FROM rightful_holders GROUP BY kind, value
),
accepted AS (
    FROM held WHERE clique NOT NULL AND kind IN ('phone', 'domain')
),
clique_parts AS (
    SELECT clique, key, count(DISTINCT rec) AS holders FROM accepted GROUP BY ALL
),
clique_owners AS (
    -- Between two single holders nothing tells whose value is the wrong one.
    SELECT clique, arg_max(key, holders) FILTER (key NOT NULL) AS owner
    FROM clique_parts
    GROUP BY clique
    HAVING count(*) > 1 AND 2 * max(holders) FILTER (key NOT NULL) > sum(holders)
),
misplaced AS (
    SELECT rec, attribute, value, key, group_id
    FROM judged LEFT JOIN value_owners USING (kind, value)
    UNION
    SELECT rec, attribute, value, accepted.key, group_id
    FROM accepted JOIN clique_owners USING (clique) JOIN headings ON headings.key = owner
    WHERE accepted.key IS DISTINCT FROM owner
),
-- A lead speaks for its copies, but the value is wrong on the rows that give it.
repeated AS (
    SELECT rec, lead FROM copies UNION SELECT lead, lead FROM copies
),
on_rows AS (
    FROM misplaced ANTI JOIN repeated USING (rec)
    UNION
    SELECT repeated.rec, given.attribute, given.value, key, group_id
    FROM misplaced JOIN repeated ON lead = misplaced.rec
    JOIN cleaned_values given ON given.rec = repeated.rec AND given.value = misplaced.value
)
SELECT record_id, attribute, value, on_rows.group_id
FROM on_rows JOIN records USING (rec) LEFT JOIN headings AS own USING (key)
WHERE coalesce(on_rows.group_id <> own.group_id, true)
ORDER BY ALL;
