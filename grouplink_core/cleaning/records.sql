-- Categories, locations and countries repeat, so each distinct cell is cleaned once.
CREATE TEMP TABLE cleaned_cells AS
WITH distinct_cells AS (
    SELECT DISTINCT unnest([category, location, country]) AS cell
    FROM (SELECT DISTINCT category, location, country FROM cells)
)
SELECT cell, nullif(array_to_string(plain_values(cell), ';'), '') AS cleaned FROM distinct_cells;

INSERT INTO cleaned_records
WITH lowered AS (
    SELECT * REPLACE (trading_name(folded(name)) AS name) FROM cells
), labelled AS (
    SELECT *, branch_label(name) AS label FROM lowered
), stemmed AS (
    SELECT *, name_words(CASE WHEN label = '' THEN name
                              ELSE left(name, length(name) - length(label)) END) AS stem
    FROM labelled
), named AS (
    SELECT * REPLACE (ltrim(stem || branch_words(label)) AS name) FROM stemmed
)
SELECT rec, meant_name(name), meant_name(if(stem = '', name, stem)), common,
       categories.cleaned, locations.cleaned, countries.cleaned, traits, contains(label, '#')
FROM named
LEFT JOIN cleaned_cells categories ON categories.cell = named.category
LEFT JOIN cleaned_cells locations ON locations.cell = named.location
LEFT JOIN cleaned_cells countries ON countries.cell = named.country;
