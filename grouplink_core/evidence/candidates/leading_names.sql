-- On one phone, shops agree if their names begin alike. An exchange or a building holds many
-- organisations, whose names must agree in full.
-- Reads: held.
-- By value_key.
CREATE TEMP TABLE compared_names AS
SELECT rec, value_key,
       CASE WHEN NOT $chains THEN replace(stem, ' ', '')
            WHEN length(first_word(name)) = 1 THEN left(name, 3)
            ELSE first_word(name) END AS compared
FROM held WHERE name IS NOT NULL;
