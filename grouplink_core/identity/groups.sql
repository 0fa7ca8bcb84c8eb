-- Gives each group of `members` an id and a name, and writes one row for every record.

CREATE OR REPLACE TEMP TABLE spellings AS
WITH renamed AS (
    SELECT record_id, arg_max_null(value, fix) AS name
    FROM value_fixes
    WHERE action = 'set' AND column_name = $name_column
    GROUP BY record_id
)
SELECT
    key,
    nullif(trim(if(renamed.record_id IS NULL, exported.name, renamed.name)), '') AS name,
    count(*) AS holders
FROM exported LEFT JOIN renamed USING (record_id)
-- A site has one say, unless a fix has left some of its rows without their lead.
WHERE rec = site OR NOT EXISTS (FROM exported lead WHERE lead.rec = exported.site AND lead.key = exported.key)
GROUP BY ALL;

CREATE OR REPLACE TEMP TABLE headings AS
WITH sizes AS (
    SELECT key, count(*) AS size, count(DISTINCT site) AS sites, min(record_id) AS first_id
    FROM exported GROUP BY key
),
names AS (
    -- Of equally common spellings the greatest is taken, which is "Boots" and not "BOOTS".
    SELECT key, sum(holders) AS holders, max((holders, name))[2] AS name
    FROM spellings WHERE name NOT NULL
    GROUP BY key, lower(name)
),
usual_names AS (
    SELECT key, max(holders) AS holders, min((-holders, length(name), name))[3] AS name
    FROM names GROUP BY key
),
-- Branches called "brand plus place" have no usual name, so what they own names them.
varied AS (
    SELECT key FROM sizes LEFT JOIN usual_names USING (key)
    WHERE coalesce(holders, 0) < greatest(2, sites / 4)
),
owned AS (
    SELECT key, kind = 'domain' AS is_domain, value, count(*) AS holders
    FROM evidence JOIN (FROM members SEMI JOIN varied USING (key)) USING (rec)
    WHERE verdict = 'owned' AND kind IN ('brand', 'local brand', 'domain')
    GROUP BY ALL
),
labels AS (
    -- A brand reads better than a domain, unless the domain covers over twice as many members.
    SELECT key, min((-holders * if(is_domain, 1, 2), is_domain, value)) AS best,
        (min((-holders, value)) FILTER (is_domain))[2] AS domain
    FROM owned LEFT JOIN (SELECT key, holders AS namesakes FROM usual_names) USING (key)
    WHERE holders > coalesce(namesakes, 1)
    GROUP BY key
),
openings AS (
    SELECT key, holders, replace(best[3], ' ', '') AS brand, split(name, ' ') AS words,
        unnest(range(1, least(len(words), 6) + 1)) AS taken
    FROM spellings JOIN labels USING (key)
    WHERE NOT best[2]
),
near_openings AS MATERIALIZED (
    -- Branches begin alike, so there are few of these to clean.
    SELECT key, brand, array_to_string(words[:taken], ' ') AS opening, sum(holders) AS holders
    FROM openings
    WHERE length(opening) BETWEEN length(brand) AND length(brand) + 2 * taken + 1
    GROUP BY ALL
),
brand_spellings AS (
    SELECT key, rtrim(opening, ' ,;:-–|/(#') AS name, sum(holders) AS holders
    FROM near_openings
    WHERE regexp_replace(lower(strip_accents(opening)), '[^\pL\pN]', '', 'g') = brand
    GROUP BY ALL
),
brands AS (
    SELECT key, max((holders, name))[2] AS name FROM brand_spellings GROUP BY key
)
SELECT
    key,
    -- The letter keeps a spreadsheet from reading the id as a number or a date.
    'g' || left(md5(first_id), 16) AS group_id,
    coalesce(brands.name, labels.domain, usual_names.name) AS group_name,
    size,
    sites
FROM sizes
LEFT JOIN usual_names USING (key)
LEFT JOIN labels USING (key)
LEFT JOIN brands USING (key);

INSERT INTO groups BY NAME
SELECT rec, record_id, group_id, group_name, coalesce(size, 1) AS group_size,
    coalesce(role, 'alone') AS role, similarity, coalesce(sites, 1) AS group_sites
FROM records LEFT JOIN (FROM members JOIN headings USING (key)) USING (rec);
