-- Identical rows have one hash. The first keeps it, so a new twin changes no earlier id.
UPDATE input_rows SET record_id = input_rows.record_id || '-' || twins.place
FROM (
    SELECT rec, row_number() OVER (PARTITION BY record_id ORDER BY rec) AS place
    FROM hashed
    WHERE record_id IN (SELECT record_id FROM hashed GROUP BY record_id HAVING count(*) > 1)
) AS twins
WHERE input_rows.rowid = twins.rec AND twins.place > 1;

DROP VIEW hashed;
