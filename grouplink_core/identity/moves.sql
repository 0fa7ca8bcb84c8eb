-- Each `merge` and `alone` with what it picks, and in `parts` all that these fixes can reach.

CREATE OR REPLACE TEMP VIEW movable AS
SELECT rec, record_id, coalesce(lead, rec) AS site, key
FROM records LEFT JOIN copies USING (rec) LEFT JOIN members USING (rec)
ANTI JOIN (FROM value_fixes WHERE action = 'drop') USING (record_id);

CREATE OR REPLACE TEMP TABLE moves AS
SELECT *, fix AS asker, coalesce(column_name, getvariable('name_column')) AS scope, value AS pattern
FROM link_fixes WHERE action IN ('merge', 'alone');

CREATE OR REPLACE TEMP VIEW possible_names AS
SELECT DISTINCT group_name AS holder, 'group_name' AS scope, group_name AS cell
FROM (SELECT group_name FROM group_names UNION ALL SELECT group_name FROM moves)
WHERE EXISTS (FROM moves WHERE scope = 'group_name');

CREATE OR REPLACE TEMP TABLE picked_names AS
SELECT asker AS fix, holder AS group_name FROM matches('possible_names', 'moves');

CREATE OR REPLACE TEMP TABLE picked_sites AS
SELECT fix, site FROM moves JOIN movable USING (record_id)
UNION
SELECT asker, site FROM matches('asked_cells', 'moves') JOIN movable ON rec = holder;

CREATE OR REPLACE TEMP TABLE anchors AS
SELECT fix, site, key FROM moves JOIN movable ON movable.record_id = other_id;

CREATE OR REPLACE TEMP TABLE parts AS
WITH sites AS (
    SELECT site FROM picked_sites UNION SELECT site FROM anchors
), keys AS (
    SELECT key FROM movable SEMI JOIN sites USING (site)
    UNION
    SELECT key FROM group_names WHERE lower(group_name) IN (
        SELECT lower(group_name) FROM moves UNION SELECT lower(group_name) FROM picked_names)
)
SELECT row_number() OVER (ORDER BY min(record_id)) AS part, site, key, list(rec) AS recs
FROM movable WHERE site IN (FROM sites) OR key IN (FROM keys) GROUP BY site, key;

WITH picked AS (
    SELECT fix, list(part) AS picked_parts FROM picked_sites JOIN parts USING (site) GROUP BY fix
), named AS (
    SELECT fix, list(group_name) AS names FROM picked_names GROUP BY fix
), anchored AS (
    SELECT fix, part FROM anchors JOIN parts ON parts.site = anchors.site AND parts.key IS NOT DISTINCT FROM anchors.key
)
SELECT fix, group_name, action = 'merge',
    if(coalesce(record_id, value) IS NULL, NULL, coalesce(picked_parts, [])), coalesce(names, []), part
FROM moves LEFT JOIN picked USING (fix) LEFT JOIN named USING (fix) LEFT JOIN anchored USING (fix)
WHERE other_id IS NULL OR part NOT NULL
ORDER BY fix;
