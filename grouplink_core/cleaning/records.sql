-- Categories, locations and countries repeat, so each distinct cell is cleaned once.
CREATE TEMP TABLE cleaned_cells AS
WITH distinct_cells AS (
    SELECT DISTINCT unnest([category, location, country]) AS cell
    FROM (SELECT DISTINCT category, location, country FROM cells)
)
SELECT cell, nullif(array_to_string(plain_values(cell), ';'), '') AS cleaned FROM distinct_cells;

CREATE OR REPLACE TEMP VIEW distinct_names AS
SELECT written, coalesce(merchant, written) AS cell
FROM (SELECT DISTINCT name AS written FROM cells) LEFT JOIN merchants USING (written);

INSERT INTO cleaned_records
SELECT rec, names.name, stem, common, categories.cleaned, locations.cleaned, countries.cleaned, traits, numbered, incorporated
FROM cells
LEFT JOIN cleaned_names('distinct_names') names ON names.written = cells.name
LEFT JOIN cleaned_cells categories ON categories.cell = cells.category
LEFT JOIN cleaned_cells locations ON locations.cell = cells.location
LEFT JOIN cleaned_cells countries ON countries.cell = cells.country;
