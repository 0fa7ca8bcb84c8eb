-- Gives every row the id of its site: the inherited one, or else a new one.

DELETE FROM site_ids;

-- The letter keeps a spreadsheet from reading the id as a number or a date.
CREATE OR REPLACE TEMP MACRO site_id_of(text) AS 's' || left(md5(text), 16);

INSERT INTO site_ids
WITH new AS MATERIALIZED (
    SELECT lead, record_id, place, site_id_of('place ' || place) AS site_id
    FROM site_rows ANTI JOIN site_heirs USING (lead) WHERE rec = lead
), ambiguous AS (
    SELECT place, true AS is_ambiguous FROM new GROUP BY place HAVING count(*) > 1
), ids AS (
    FROM site_heirs
    UNION ALL
    SELECT lead, CASE
        WHEN site_id IN (SELECT site_id FROM site_heirs) OR is_ambiguous
            THEN site_id_of(concat_ws('|', 'spare ' || place, $snapshot, record_id))
        ELSE site_id END
    FROM new LEFT JOIN ambiguous USING (place)
)
SELECT rec, site_id FROM site_rows JOIN ids USING (lead)
UNION ALL
SELECT rec, site_id_of('record ' || record_id) FROM records ANTI JOIN site_rows USING (rec);
