-- The groups or lone sites that a fix has spoken of: one that it confirms, or two that it parts.
WITH ends AS (
    SELECT fix, unnest([record_id, other_id]) AS record_id FROM link_fixes
    WHERE action IN ('confirm', 'apart', 'split')
), pieces AS (
    -- Only a fix puts the members of one cluster in several groups.
    SELECT DISTINCT cluster, group_id FROM placements
    WHERE group_id NOT NULL AND cluster IN (SELECT cluster FROM placements SEMI JOIN fix_effects USING (record_id))
)
SELECT list(coalesce(group_id, record_id)) FROM ends JOIN groups USING (record_id) GROUP BY fix
UNION ALL
SELECT [one.group_id, other.group_id] FROM pieces one JOIN pieces other USING (cluster)
WHERE one.group_id < other.group_id;
