-- The entries of `listed` and their names, in the form that is compared.
INSERT INTO brands BY NAME
WITH parents AS (
    -- A parent that is in the list itself may be given by its name.
    SELECT list, lower(name) AS called, min(brand_id) AS parent_id FROM listed WHERE kind = 'table' GROUP BY ALL
), ids AS (
    SELECT DISTINCT list, brand_id AS parent, brand_id AS parent_id FROM listed WHERE kind = 'table'
), circled AS (
    -- A brand that is limited to circles on the map is in a part of the countries that they touch.
    SELECT entry, list(DISTINCT country || '-') AS touched
    FROM (SELECT entry, unnest(cells) AS cell FROM listed) JOIN shipped_map USING (cell) GROUP BY entry
)
SELECT entry, listed.list, kind, brand_id, name AS spelling, shops, sectors, near_sectors, not_in, cells,
       coalesce(ids.parent_id, parents.parent_id, listed.parent) AS parent_id,
       list_sort(list_concat(countries, touched)) AS countries,
       nullif(array_to_string(plain_values(region), ';'), '') AS region
FROM listed LEFT JOIN circled USING (entry)
LEFT JOIN ids ON ids.list = listed.list AND ids.parent = listed.parent
LEFT JOIN parents ON parents.list = listed.list AND called = lower(listed.parent);

CREATE TEMP TABLE written_names AS
SELECT entry, cell, standing, list_contains(generic_names, cell) AS is_generic
FROM (SELECT entry, name AS cell, 1 AS standing FROM listed
      UNION ALL SELECT entry, unnest(aliases), 2 FROM listed
      UNION ALL SELECT entry, unnest(minor_names), 3 FROM listed)
JOIN listed USING (entry);

INSERT INTO brand_names
SELECT entry, name_key(name) AS key, arg_min(name, (standing, name)), min(standing), bool_or(is_generic)
FROM cleaned_names('written_names')
-- A comma in a list of aliases may have cut off a legal form.
WHERE name NOT NULL AND (standing = 1 OR without_forms(' ' || name) <> '')
GROUP BY entry, key;

-- What `clean_domains` reads. Its `rec` is here a list's entry.
CREATE TEMP TABLE dominant_cells AS
SELECT entry AS rec, NULL::VARCHAR AS attribute, 'domain' AS kind, '' AS name, unnest(websites) AS cell FROM listed;
