-- The names of the groups that are off the page, since a fix that gave one would join that group.
-- The page makes new names from its sites' names, so those that begin like one come first.
SELECT json_array(name, sites) FROM all_groups ANTI JOIN listed USING (group_id) WHERE name NOT NULL
ORDER BY lower(left(name, 6)) IN (SELECT lower(left(cells[1], 6)) FROM picked) DESC, place LIMIT $names;
