-- Categories, locations and countries repeat, so each distinct cell is cleaned once.
CREATE TEMP TABLE cleaned_cells AS
WITH distinct_cells AS (
    SELECT DISTINCT unnest([category, location, country]) AS cell
    FROM (SELECT DISTINCT category, location, country FROM cells)
)
SELECT cell, nullif(array_to_string(plain_values(cell), ';'), '') AS cleaned FROM distinct_cells;

-- A macro repeats its argument, so each is given a column and not another macro.
INSERT INTO cleaned_records
WITH lowered AS (
    SELECT * EXCLUDE (name), folded(name) AS plain FROM cells
), sifted AS (
    SELECT *, CASE WHEN needs_care(plain) THEN plain END AS given FROM lowered
), traded AS (
    SELECT *, trading_name(given) AS name FROM sifted
), labelled AS (
    SELECT *, branch_label(name) AS label FROM traded
), cut AS (
    SELECT *, if(label = '', name, left(name, length(name) - length(label))) AS stem FROM labelled
), worded AS (
    SELECT * REPLACE (without_leading_form(words(stem)) AS stem) FROM cut
), stemmed AS (
    SELECT * REPLACE (without_closing_form(without_article(stem)) AS stem) FROM worded
), joined AS (
    SELECT * REPLACE (if(label = '', stem, ltrim(stem || branch_words(label))) AS name) FROM stemmed
), named AS (
    SELECT * REPLACE (meant_name(name) AS name) FROM joined
)
SELECT rec, if(given IS NULL, plain, name),
       CASE WHEN given IS NULL THEN plain WHEN label = '' OR stem = '' THEN name ELSE meant_name(stem) END, common,
       categories.cleaned, locations.cleaned, countries.cleaned, traits,
       CASE WHEN plain NOT NULL THEN given NOT NULL AND contains(label, '#') END
FROM named
LEFT JOIN cleaned_cells categories ON categories.cell = named.category
LEFT JOIN cleaned_cells locations ON locations.cell = named.location
LEFT JOIN cleaned_cells countries ON countries.cell = named.country;
