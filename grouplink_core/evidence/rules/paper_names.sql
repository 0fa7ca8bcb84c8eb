CREATE TEMP TABLE compared_names AS
SELECT rec, value_key, replace(name, ' ', '') AS compared FROM held WHERE name IS NOT NULL;
