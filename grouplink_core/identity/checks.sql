-- For each check that fails: its name, its number of faults and one of them.

WITH totals AS (
    -- Equal sums of hashes spare a sound result the join of all rows with all rows.
    SELECT
        (SELECT (count(*), sum(hash(rec, record_id))) FROM records)
        IS DISTINCT FROM (SELECT (count(*), sum(hash(rec, record_id))) FROM groups) AS differ
),
miscounted AS (
    SELECT record_id
    FROM (
        SELECT rec, record_id, 1 AS rows FROM records
        UNION ALL
        SELECT rec, record_id, -1 FROM groups
    )
    WHERE (SELECT differ FROM totals)
    GROUP BY rec, record_id HAVING sum(rows) <> 0
),
fixes AS (
    SELECT fix, place, action, record_id, other_id FROM link_fixes
    WHERE action IN ('together', 'apart', 'split', 'alone')
    UNION ALL
    SELECT NULL, place, action, record_id, NULL FROM value_fixes WHERE action = 'drop'
),
named AS MATERIALIZED (
    -- The last `merge` or `alone` that moves a record overrules its other fixes.
    SELECT record_id, group_id, group_sites, moved_by FROM groups
    LEFT JOIN (SELECT rec, max(fix) AS moved_by FROM fix_effects
               SEMI JOIN (FROM link_fixes WHERE action IN ('merge', 'alone')) USING (fix) GROUP BY rec) USING (rec)
    WHERE record_id IN (SELECT unnest([record_id, other_id]) FROM fixes)
),
broken AS (
    SELECT place
    FROM fixes
    JOIN named AS one USING (record_id)
    LEFT JOIN named AS other ON other.record_id = other_id
    WHERE CASE
        WHEN action = 'drop' THEN one.group_id NOT NULL
        WHEN action = 'alone' THEN one.group_sites > 1 AND coalesce(one.moved_by <= fix, true)
        WHEN coalesce(one.moved_by, other.moved_by) NOT NULL THEN false
        WHEN action = 'together' THEN other.record_id <> one.record_id
            AND NOT coalesce(one.group_id = other.group_id, false)
        ELSE one.group_id = other.group_id
    END
),
faults AS (
    SELECT 'every_record_once' AS name, 'record ' || record_id AS example FROM miscounted
    UNION ALL
    SELECT 'cores_disjoint', 'row ' || (rec + 1) FROM cores GROUP BY rec HAVING count(*) > 1
    UNION ALL
    SELECT 'fixes_honoured', place FROM broken
    UNION ALL
    SELECT 'groups_consistent', 'group ' || group_id
    FROM groups WHERE group_id NOT NULL GROUP BY group_id
    HAVING count(*) = 1 AND NOT $singles AND group_id NOT IN (SELECT group_id FROM earlier_groups)
        OR min(group_size) <> count(*) OR max(group_size) <> count(*)
        OR min(group_name) <> max(group_name) OR bool_or(role = 'alone') <> (count(*) = 1)
    UNION ALL
    SELECT 'groups_consistent', 'record ' || record_id
    FROM groups WHERE group_id IS NULL AND (role <> 'alone' OR group_size <> 1)
)
SELECT name, count(*), min(example) FROM faults GROUP BY name;
