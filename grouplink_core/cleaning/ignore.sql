-- Each `ignore` was cleaned as a record of its own, numbered below zero, so it meets a value
-- however either is written.
CREATE OR REPLACE TEMP MACRO descriptions(name, stem, category, location, country, traits) AS
    list_concat(
        ['name:' || name, 'name:' || stem],
        list_transform(string_split(category, ';'), lambda v: 'category:' || v),
        list_transform(string_split(location, ';'), lambda v: 'location:' || v),
        list_transform(string_split(country, ';'), lambda v: 'country:' || v),
        traits);

CREATE OR REPLACE TEMP MACRO kept(field, cell, dropped) AS nullif(array_to_string(
    list_filter(string_split(cell, ';'), lambda v: NOT list_contains(dropped, field || ':' || v)),
    ';'), '');

UPDATE cleaned_values SET discarded = 'fix', fix = ignored.fix
FROM (
    SELECT kind, value, min(-1 - rec) AS fix FROM cleaned_values
    WHERE rec < 0 AND discarded IS DISTINCT FROM 'placeholder' GROUP BY ALL
) ignored
WHERE cleaned_values.kind = ignored.kind AND cleaned_values.value = ignored.value;

CREATE TEMP TABLE ignored_descriptions AS
WITH ignored AS (
    SELECT description, min(fix) AS fix
    FROM (SELECT -1 - rec AS fix,
                 unnest(descriptions(if(is_domain, NULL, name), NULL, category, location, country, traits)) AS description
          -- To ignore "acme.com" is not to ignore the name "Acme".
          FROM (SELECT *, rec IN (SELECT rec FROM cleaned_values WHERE rec < 0 AND kind = 'domain') AS is_domain
                FROM cleaned_records WHERE rec < 0))
    GROUP BY ALL
), described AS (
    SELECT rec, unnest(descriptions(name, stem, category, location, country, traits)) AS description
    FROM cleaned_records WHERE rec >= 0
)
SELECT DISTINCT rec, description, fix FROM described JOIN ignored USING (description);

INSERT INTO cleaned_values
SELECT rec, coalesce($attributes[split_part(description, ':', 1)], split_part(description, ':', 1)),
       if(starts_with(description, 'name:'), 'name', 'text'),
       description[strpos(description, ':') + 1:], NULL, 'fix', fix
FROM ignored_descriptions;

CREATE TEMP TABLE amended AS
WITH by_record AS (SELECT rec, list(description) AS dropped FROM ignored_descriptions GROUP BY rec),
marked AS (
    SELECT *, list_has_any(dropped, ['name:' || name, 'name:' || stem]) AS nameless
    FROM cleaned_records JOIN by_record USING (rec)
)
SELECT rec, if(nameless, NULL, name), if(nameless, NULL, stem), common,
       kept('category', category, dropped), kept('location', location, dropped),
       kept('country', country, dropped), list_filter(traits, lambda v: NOT list_contains(dropped, v)),
       numbered, incorporated
FROM marked;

DELETE FROM cleaned_records WHERE rec < 0 OR rec IN (SELECT rec FROM amended);
INSERT INTO cleaned_records FROM amended;
DELETE FROM cleaned_values WHERE rec < 0;
