-- The names of the groups that are off the page, since a fix that gave one would join that group.
SELECT json_array(name, sites) FROM all_groups ANTI JOIN listed USING (group_id)
WHERE name NOT NULL ORDER BY place LIMIT $names;
