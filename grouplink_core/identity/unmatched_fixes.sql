WITH named AS (
    SELECT 1 AS list, fix, place, action, record_id FROM value_fixes WHERE action <> 'ignore'
    UNION
    SELECT 2, fix, place, action, unnest([record_id, other_id]) FROM link_fixes
    WHERE action NOT IN ('confirm', 'gather')
),
found AS (
    SELECT record_id FROM records SEMI JOIN named USING (record_id)
),
-- A value that two fixes ignore is credited to one of them, but both have matched.
ignored AS (
    SELECT value, column_name FROM value_fixes
    WHERE fix IN (SELECT fix FROM cleaned_values WHERE fix NOT NULL)
),
astray AS (
    FROM value_fixes WHERE NOT list_contains($columns::VARCHAR[], column_name)
),
unmatched AS (
    SELECT list, fix, place, action, 'id' AS what, record_id AS missing
    FROM named ANTI JOIN found USING (record_id)
    -- A fix that can do with one of its two records has lapsed only when both are gone.
    WHERE record_id NOT NULL AND NOT (list = 2 AND fix IN (
        SELECT fix FROM link_fixes
        WHERE (action = 'dissolve' OR action = 'split' AND value NOT NULL)
            AND (record_id IN (FROM found) OR other_id IN (FROM found))
    ))
    UNION ALL
    SELECT 1, fix, place, action, 'column', column_name FROM astray WHERE action <> 'drop'
    UNION ALL
    SELECT 2, fix, place, action, 'column', column_name FROM link_fixes
    WHERE action <> 'confirm' AND NOT list_contains($columns::VARCHAR[], column_name)
        AND NOT (action IN ('merge', 'alone') AND column_name = 'group_name')
    UNION ALL
    SELECT 2, fix, place, action, 'value', value FROM link_fixes ANTI JOIN fix_effects USING (fix)
    WHERE action = 'merge' AND value NOT NULL
        AND coalesce(list_contains($columns::VARCHAR[] || ['group_name'], column_name), true)
    UNION ALL
    SELECT 1, fix, place, action, 'value', value
    FROM value_fixes AS given ANTI JOIN astray USING (fix)
    WHERE action = 'ignore' AND NOT EXISTS (
        FROM ignored
        WHERE ignored.value = given.value
            AND coalesce(ignored.column_name = given.column_name, true)
    )
)
SELECT place, action, what, missing FROM unmatched ORDER BY list, fix, missing;
