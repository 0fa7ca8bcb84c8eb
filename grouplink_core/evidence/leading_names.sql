CREATE TEMP TABLE compared_names AS
SELECT rec, value_key, if($chains, split_part(name, ' ', 1), replace(stem, ' ', '')) AS compared FROM held WHERE name IS NOT NULL;
