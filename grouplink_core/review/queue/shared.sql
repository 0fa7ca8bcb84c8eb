-- Pairs of groups that hold one value, or that clustering weighed against each other.
WITH holdings AS (
    SELECT kind, value, group_id, min(attribute) AS attribute, count(DISTINCT record_id) AS holders,
           avg(coalesce(chance, 0.5)::DECIMAL(12, 4)) AS chance
    FROM (SELECT * REPLACE (if(contains(kind, 'brand'), 'brand', kind) AS kind) FROM evidence)
    WHERE group_id NOT NULL AND verdict <> 'shared' GROUP BY ALL
), homes AS (
    SELECT kind, value, arg_max(group_id, (holders, group_id)) AS home, count(*) AS groups
    FROM holdings GROUP BY ALL HAVING count(*) > 1
)
SELECT home, group_id, kind, attribute, value, holders / sites, chance, groups
FROM holdings JOIN homes USING (kind, value) JOIN all_groups USING (group_id)
-- One record with another's value is a matter for a question about that value.
WHERE home <> group_id AND holders > 1 AND place <= $units
UNION ALL
SELECT runner_up, group_id, 'similarity', NULL, NULL, count(*) / sites, max(runner_up_similarity), 2
FROM placements JOIN all_groups USING (group_id)
WHERE runner_up NOT NULL AND place <= $units GROUP BY runner_up, group_id, sites
ORDER BY ALL;
