-- Gives every group its id, and lists the snapshot's part of the registry.

CREATE OR REPLACE TEMP TABLE assigned AS
WITH inherited AS (
    FROM settled
    UNION ALL
    SELECT pair[1], pair[2] FROM unnest($inherited::JSON::VARCHAR[][]) AS given(pair)
),
-- Once there is history, a new id is a hash of all the members. So it can equal a retired id only
-- for the very group that had it, and no list of all retired ids is needed.
issued AS (
    SELECT key, sum(md5_number_lower(record_id || name))::VARCHAR AS members
    FROM grouped ANTI JOIN inherited USING (key)
    GROUP BY key
),
-- The id that these members were first given may since have followed another part of the group.
free AS (
    SELECT key, 'g' || left(md5(members), 16) AS group_id,
        'g' || left(md5(members || $snapshot || (SELECT count(*) FROM known)), 16) AS spare
    FROM issued
)
SELECT key, group_id, true AS is_kept FROM inherited
UNION ALL
SELECT key,
    CASE
        WHEN NOT $has_history THEN key
        WHEN group_id IN (SELECT group_id FROM inherited) THEN spare
        ELSE group_id
    END,
    false
FROM free;

UPDATE groups SET group_id = assigned.group_id
FROM assigned WHERE groups.group_id = key AND assigned.group_id <> key;

UPDATE suspect_values SET group_id = assigned.group_id
FROM assigned WHERE suspect_values.group_id = key AND assigned.group_id <> key;

CREATE OR REPLACE TEMP TABLE remembered AS
WITH ended AS (
    -- The groups that were merged, split or dissolved just now.
    SELECT DISTINCT group_id FROM known ANTI JOIN settled USING (group_id) WHERE source = 0 AND age = 0
), former AS (
    SELECT * EXCLUDE (source) REPLACE (age + (group_id IN (FROM ended))::INTEGER AS age) FROM known WHERE source = 0
)
SELECT group_id, 0 AS age, group_size AS size, record_id, name, place, labels FROM grouped JOIN assigned USING (key)
UNION ALL
FROM former WHERE age BETWEEN 1 AND $remembered;

SELECT count(*) FILTER (is_kept), count(*) FILTER (NOT is_kept) FROM assigned;
