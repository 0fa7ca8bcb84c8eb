-- The records of every cluster that a link fix names, with what ties them to each other.

CREATE OR REPLACE TEMP TABLE matched_fixes AS
WITH named AS MATERIALIZED (
    SELECT record_id, rec FROM records
    WHERE record_id IN (SELECT unnest([record_id, other_id]) FROM link_fixes)
)
SELECT fix, action, one.rec, other.rec AS other,
    list_sort([one.record_id, other.record_id]) AS ids
FROM link_fixes
JOIN named AS one USING (record_id)
JOIN named AS other ON other.record_id = if(action = 'alone', link_fixes.record_id, other_id);

CREATE OR REPLACE TEMP TABLE touched AS
WITH named AS (
    SELECT DISTINCT unnest([rec, other]) AS rec FROM matched_fixes
)
SELECT rec, key FROM named LEFT JOIN members USING (rec)
UNION
SELECT rec, key FROM members WHERE key IN (SELECT key FROM members SEMI JOIN named USING (rec));

-- Only `apart` asks what ties the members.
WITH weighed AS (
    SELECT rec FROM touched WHERE EXISTS (FROM matched_fixes WHERE action = 'apart')
),
links AS (
    SELECT rec, list(DISTINCT link) AS links
    FROM block_links SEMI JOIN weighed USING (rec) GROUP BY rec
)
SELECT rec, key, core, tie, name, coalesce(links, []), coalesce(traits, [])
FROM touched
LEFT JOIN (FROM blocks SEMI JOIN weighed USING (rec)) USING (rec)
LEFT JOIN (FROM cores SEMI JOIN weighed USING (rec)) USING (rec)
LEFT JOIN links USING (rec);
