-- Gives each group of `exported` an id, and counts its records and sites.
CREATE OR REPLACE TEMP TABLE headings AS
WITH sizes AS (
    SELECT key, count(*) AS size, count(DISTINCT site) AS sites, min(record_id) AS first_id
    FROM exported GROUP BY key
)
-- The letter keeps a spreadsheet from reading the id as a number or a date. An earlier result may
-- have had the same record ids, so its ids go into the hash of a new one.
SELECT key, group_name, size, sites, coalesce(earlier_id,
    'g' || left(md5(concat(first_id, (SELECT sum(key_of(group_id)) FROM earlier_groups))), 16)) AS group_id
FROM sizes LEFT JOIN group_names USING (key) LEFT JOIN heirs USING (key);
