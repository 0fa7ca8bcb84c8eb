-- The link fixes with the records that they name or describe, in the order in which they apply.

CREATE OR REPLACE TEMP TABLE matched_fixes AS
WITH named AS MATERIALIZED (
    SELECT record_id, rec FROM records
    WHERE record_id IN (SELECT unnest([record_id, other_id]) FROM link_fixes)
)
SELECT fix, action, one.rec, other.rec AS other, column_name, value,
    list_sort([link_fixes.record_id, other_id]) AS ids
FROM link_fixes
LEFT JOIN named AS one USING (record_id)
LEFT JOIN named AS other ON other.record_id = other_id
WHERE action NOT IN ('name', 'confirm', 'merge') AND NOT (action = 'alone' AND one.rec IS NULL);

CREATE OR REPLACE TEMP TABLE fix_patterns AS
SELECT fix AS asker, column_name AS scope, value AS pattern FROM matched_fixes WHERE value NOT NULL;

-- `gather` looks among the records that are alone, and leaves those that another fix has placed.
-- `split` looks only in the groups that fixes name.
CREATE OR REPLACE TEMP TABLE candidate_cells AS
WITH named AS (
    SELECT unnest([rec, other]) AS rec FROM matched_fixes
), dropped AS (
    SELECT rec FROM records SEMI JOIN (FROM value_fixes WHERE action = 'drop') USING (record_id)
)
SELECT holder, scope, cell, key IS NULL AS is_alone
FROM (SELECT *, holder AS rec FROM asked_cells) LEFT JOIN members USING (rec) ANTI JOIN dropped USING (rec)
WHERE if(key IS NULL,
         EXISTS (FROM matched_fixes WHERE action = 'gather'),
         key IN (SELECT key FROM members SEMI JOIN named USING (rec)))
    OR rec IN (FROM named);

CREATE OR REPLACE TEMP TABLE fitting AS
SELECT asker AS fix, holder AS rec
FROM matches('candidate_cells', 'fix_patterns') JOIN matched_fixes ON fix = asker
WHERE action = 'split' OR holder IN (SELECT holder FROM candidate_cells WHERE is_alone)
    AND holder NOT IN (SELECT unnest([rec, coalesce(other, rec)]) FROM matched_fixes
                       WHERE action IN ('together', 'split', 'alone') AND rec NOT NULL);

-- `apart` only divides, so it comes last and no order of the rows matters to it.
SELECT fix, action, rec, other, coalesce(matching, [])
FROM matched_fixes LEFT JOIN (SELECT fix, list(rec) AS matching FROM fitting GROUP BY fix) USING (fix)
ORDER BY action = 'apart', if(action = 'apart', ids, NULL), fix;
