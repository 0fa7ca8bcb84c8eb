-- On one phone, shops agree if their names begin alike. An exchange or a building holds many
-- organisations, whose names must agree in full.
CREATE TEMP TABLE compared_names AS
SELECT rec, value_key, if($chains, first_word(name), replace(stem, ' ', '')) AS compared
FROM held WHERE name IS NOT NULL AND kind <> 'domain';
