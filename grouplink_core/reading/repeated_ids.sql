-- How many ids repeat and on how many rows, and the first of them with its first two records.
-- No row if none does.
WITH suspects AS (
    -- Hashes take a fraction of the memory of the ids.
    SELECT hash(record_id) AS digest FROM given_ids GROUP BY digest HAVING count(record_id) > 1
),
repeated AS (
    SELECT record_id, count(*) AS size, min(rec + 1, 2) AS places
    FROM given_ids SEMI JOIN suspects ON hash(record_id) = digest
    GROUP BY record_id HAVING count(*) > 1
)
SELECT count(*) OVER (), sum(size) OVER (), record_id, places[1], places[2]
FROM repeated ORDER BY places LIMIT 1;
