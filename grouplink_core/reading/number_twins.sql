-- Identical rows have one hash. The first keeps it, so a new twin changes no earlier id.
UPDATE input_rows SET record_id = input_rows.record_id || '-' || twins.place
FROM (
    SELECT rowid AS rec, row_number() OVER (PARTITION BY record_id ORDER BY rowid) AS place
    FROM input_rows
    WHERE is_hashed AND record_id IN (SELECT record_id FROM input_rows GROUP BY ALL HAVING count(*) > 1)
) AS twins
WHERE input_rows.rowid = twins.rec AND twins.place > 1;
