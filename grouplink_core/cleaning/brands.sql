-- Reads: listed.
INSERT INTO brands
WITH cells AS (
    SELECT cell, array_to_string(plain_values(cell), ';') AS cleaned
    FROM (SELECT DISTINCT unnest([trades, region]) AS cell FROM listed)
), parents AS (
    -- A parent that is in the list itself may be given by its name.
    SELECT list, lower(name) AS called, min(brand_id) AS parent_id FROM listed WHERE kind = 'table' GROUP BY ALL
), ids AS (
    SELECT DISTINCT list, brand_id AS parent, brand_id AS parent_id FROM listed WHERE kind = 'table'
)
SELECT entry, listed.list, kind, brand_id, name, coalesce(ids.parent_id, parents.parent_id, listed.parent),
       countries, not_in, regions.cleaned, trade.cleaned
FROM listed
LEFT JOIN cells trade ON trade.cell = trades LEFT JOIN cells regions ON regions.cell = region
LEFT JOIN ids ON ids.list = listed.list AND ids.parent = listed.parent
LEFT JOIN parents ON parents.list = listed.list AND called = lower(listed.parent);

CREATE TEMP TABLE written_names AS
SELECT entry, name AS cell, 1 AS standing FROM listed
UNION ALL SELECT entry, unnest(aliases), 2 FROM listed
UNION ALL SELECT entry, unnest(minor_names), 3 FROM listed;

INSERT INTO brand_names
SELECT entry, name, min(standing) FROM cleaned_names('written_names')
-- A comma in a list of aliases may have cut off a legal form.
WHERE name NOT NULL AND (standing = 1 OR without_forms(' ' || name) <> '')
GROUP BY entry, name;

-- What `clean_domains` reads.
CREATE TEMP TABLE dominant_cells AS
SELECT entry::BIGINT AS rec, NULL::VARCHAR AS attribute, 'domain' AS kind, '' AS name, unnest(websites) AS cell FROM listed;
