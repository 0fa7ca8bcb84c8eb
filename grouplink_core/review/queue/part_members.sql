-- The sites of each group that fit a pattern, and those that do not, found as the fix would find them.
CREATE TEMP TABLE part_patterns AS
SELECT given[1] AS asker, given[1] AS scope, given[2] AS facet, given[3] AS pattern
FROM unnest($parts::JSON::VARCHAR[][]) AS parts(given);

CREATE TEMP TABLE part_cells AS
SELECT record_id AS holder, scope, lot, record_id IN (SELECT unnest(anchors) FROM all_groups) AS is_anchor,
       CASE facet WHEN 'name' THEN written WHEN 'category' THEN category
                  WHEN 'country' THEN country ELSE region END AS cell,
       written, round(coalesce(confidence, 0), 1) AS confidence
FROM sites JOIN part_patterns ON scope = group_id;

SELECT scope, asker NOT NULL AS fits, count(*),
       arg_min(holder, (NOT is_anchor, -confidence, lot, holder), $named),
       arg_min(written, (NOT is_anchor, length(written), written))
FROM part_cells LEFT JOIN matches('part_cells', 'part_patterns') USING (holder)
GROUP BY ALL;
