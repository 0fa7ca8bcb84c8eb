-- The run's own fixes, which the download repeats: each one's place, and then its cells.
SELECT json_array(place, action, record_id, other_id, column_name, value, group_name, note)
FROM (FROM value_fixes UNION ALL BY NAME SELECT *, true AS is_link FROM link_fixes)
ORDER BY is_link NULLS FIRST, fix;
