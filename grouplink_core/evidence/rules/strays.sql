-- Of two domains on one record, one is a stray if the records that give only that domain are
-- elsewhere, while those that give only the other are here. Unlike a cut of k records, this holds
-- however many records carry the stray.
INSERT INTO rejected
WITH located AS (
    SELECT rec, value_key, place FROM holdings ANTI JOIN rejected USING (rec, value_key)
    WHERE place <> 0
), doubled AS (
    FROM located SEMI JOIN several_sites USING (rec)
), sole AS (
    SELECT value_key, place, count(*) AS n
    FROM located ANTI JOIN several_sites USING (rec) SEMI JOIN doubled USING (value_key) GROUP BY ALL
), totals AS (
    SELECT value_key, sum(n) AS total FROM sole GROUP BY ALL HAVING total > 1
), presence AS (
    SELECT rec, value_key, coalesce(n, 0) / total AS here, max(here) OVER (PARTITION BY rec) AS best
    FROM doubled JOIN totals USING (value_key) LEFT JOIN sole USING (value_key, place)
)
SELECT rec, value_key, 'suspect' FROM presence WHERE best >= $some AND here < $rare * best;
