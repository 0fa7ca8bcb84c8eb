-- In the paper, names on one value must agree in full.
CREATE TEMP TABLE compared_names AS
SELECT rec, value_key, replace(name, ' ', '') AS compared FROM held WHERE name IS NOT NULL;
