-- Everything that a reviewer might question, over all records. The page takes the top of each.
CREATE TEMP TABLE all_groups AS
SELECT group_id, any_value(group_name) AS name, count(*) AS size,
       count(*) FILTER (role = 'satellite') AS satellites
FROM groups WHERE group_id IS NOT NULL GROUP BY group_id;

-- A record that holds a value whose home is another group. Either the run published it as
-- suspect, or it is in a clique of which that group has the most.
CREATE TEMP TABLE crossings AS
WITH shares AS (
    SELECT clique, group_id, count(*) AS holders FROM evidence
    WHERE clique IS NOT NULL AND group_id IS NOT NULL GROUP BY ALL
), homes AS (
    SELECT clique, arg_max(group_id, (holders, group_id)) AS home FROM shares
    GROUP BY clique HAVING count(*) > 1
), strays AS (
    SELECT record_id, attribute, value, home, false AS suspect
    FROM evidence JOIN homes USING (clique) WHERE group_id <> home
    UNION ALL
    SELECT record_id, "column", value, group_id, true FROM suspect_values
), described AS (
    SELECT record_id, group_id, attribute, min(kind) AS kind, value, max(home) AS home,
           bool_or(suspect) AS suspect
    FROM strays JOIN evidence USING (record_id, attribute, value)
    WHERE home IS NULL OR home IS DISTINCT FROM group_id
    GROUP BY record_id, group_id, attribute, value
)
SELECT described.*, coalesce(own.size, 1) * coalesce(other.size, 1) AS pairs
FROM described
LEFT JOIN all_groups own USING (group_id)
LEFT JOIN all_groups other ON other.group_id = home;

CREATE TEMP TABLE doubts AS
WITH suspect_cells AS (
    SELECT 'suspect' AS doubt, record_id, group_id, attribute,
           arg_max_null(home, (pairs, value)) AS other_group,
           list(value ORDER BY pairs DESC, value DESC) AS "values", max(pairs) AS pairs
    FROM crossings WHERE suspect GROUP BY record_id, group_id, attribute
), weak_members AS (
    SELECT 'weak' AS doubt, record_id, group_id, runner_up AS other_group,
           runner_up_similarity AS similarity, group_size - 1 AS pairs
    FROM placements
    WHERE role = 'satellite'
      AND similarity - greatest(runner_up_similarity, $join_threshold) < $weak_margin
), approaches AS (
    SELECT group_id, runner_up AS other, runner_up_similarity AS similarity, NULL AS value
    FROM placements WHERE role = 'core' AND runner_up_similarity >= $near_similarity
    UNION ALL
    SELECT group_id, home, NULL, value FROM crossings WHERE NOT suspect
), near_merges AS (
    SELECT 'near' AS doubt, least(group_id, other) AS group_id,
           greatest(group_id, other) AS other_group, max(similarity) AS similarity,
           list(DISTINCT value ORDER BY value) FILTER (value IS NOT NULL)[:3] AS "values",
           any_value(one.size * another.size) AS pairs
    FROM approaches
    JOIN all_groups one USING (group_id)
    JOIN (SELECT group_id AS other, size FROM all_groups) another USING (other)
    GROUP BY least(approaches.group_id, other), greatest(approaches.group_id, other)
), kept_apart AS (
    -- A side is a group, or a record that is alone.
    SELECT list_sort([coalesce(one.group_id, link_fixes.record_id),
                      coalesce(another.group_id, other_id)]) AS sides
    FROM link_fixes
    LEFT JOIN placements one USING (record_id)
    LEFT JOIN placements another ON another.record_id = other_id
    WHERE action = 'apart'
), open_suspects AS (
    -- What a fix has settled is not asked again.
    SELECT *, list_sort([coalesce(group_id, record_id), other_group]) AS sides FROM suspect_cells
    ANTI JOIN (FROM link_fixes WHERE action = 'alone') USING (record_id)
)
SELECT * EXCLUDE (sides) FROM open_suspects ANTI JOIN kept_apart USING (sides)
UNION ALL BY NAME
FROM weak_members
WHERE record_id NOT IN (SELECT unnest([record_id, other_id]) FROM link_fixes WHERE action = 'together')
UNION ALL BY NAME
-- The question about a suspect value already offers to merge its two groups.
FROM near_merges
ANTI JOIN (FROM kept_apart UNION SELECT sides FROM open_suspects) ON sides = [group_id, other_group];

SELECT doubt, count(*) FROM doubts GROUP BY doubt;
