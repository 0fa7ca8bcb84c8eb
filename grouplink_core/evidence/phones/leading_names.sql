-- On one phone, shops agree if their names begin alike. An exchange or a building holds many
-- organisations, whose names must agree in full.
-- By value_key.
CREATE TEMP TABLE compared_names AS
SELECT rec, value_key,
       CASE WHEN NOT $chains THEN replace(stem, ' ', '') ELSE head_of(name) END AS compared
FROM held WHERE name IS NOT NULL;
