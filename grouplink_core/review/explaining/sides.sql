-- A side is a record's group, or the record itself if it is alone.
CREATE TEMP TABLE sides AS
SELECT record_id, coalesce(record_id = $second OR group_id = $second_group, false)::INTEGER AS side
FROM groups
WHERE record_id IN ($first, $second) OR group_id IN ($first_group, $second_group);

CREATE TEMP TABLE held AS
SELECT side, record_id, attribute, kind, value, verdict, clique FROM evidence JOIN sides USING (record_id)
UNION ALL
SELECT side, record_id, attribute, kind, value, reason, NULL FROM discarded JOIN sides USING (record_id);

-- The values that both sides hold, and what became of each.
CREATE TEMP TABLE contacts AS
WITH spanning AS (
    SELECT kind, value, true AS links FROM held WHERE clique IS NOT NULL
    GROUP BY kind, value, clique HAVING min(side) < max(side)
), on_both AS (
    SELECT kind, value, min(attribute) AS attribute, list(DISTINCT verdict) AS verdicts,
           count(DISTINCT record_id) FILTER (side = 0) AS first_holders,
           count(DISTINCT record_id) FILTER (side = 1) AS second_holders,
           count(DISTINCT side) FILTER (verdict IN ('owned', 'named')) AS usable_sides
    FROM held GROUP BY kind, value HAVING min(side) < max(side)
)
SELECT DISTINCT attribute, kind, value, first_holders, second_holders,
       CASE WHEN links THEN 'links'
            WHEN usable_sides = 2 THEN if('named' IN verdicts, 'names', 'separate')
            WHEN usable_sides = 1 AND 'suspect' IN verdicts THEN 'suspect'
            -- It is at home on neither side, so it is a third party's or nobody's.
            WHEN 'suspect' IN verdicts THEN 'shared'
            ELSE list_min(list_filter(verdicts, lambda v: v NOT IN ('owned', 'named')))
       END AS status
FROM on_both LEFT JOIN spanning USING (kind, value);

SELECT attribute, kind, value, status, first_holders, second_holders FROM contacts
ORDER BY status NOT IN ('links', 'suspect'), first_holders + second_holders DESC, kind, value;
