-- Gives each group of `exported` an id, and counts its records and sites.
CREATE OR REPLACE TEMP TABLE headings AS
WITH sizes AS (
    SELECT key, count(*) AS size, count(DISTINCT site) AS sites, min(record_id) AS first_id
    FROM exported GROUP BY key
)
-- The letter keeps a spreadsheet from reading the id as a number or a date.
SELECT key, 'g' || left(md5(first_id), 16) AS group_id, group_name, size, sites
FROM sizes LEFT JOIN group_names USING (key);
