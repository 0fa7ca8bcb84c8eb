-- Of two domains on one record, one is a stray if the records that give only that domain are
-- elsewhere, while those that give only the other are here. This holds however many strays there are.
CREATE TEMP TABLE several AS SELECT rec FROM sites GROUP BY rec HAVING count(*) > 1;

INSERT INTO rejected
WITH doubled AS (
    SELECT * FROM sites SEMI JOIN several USING (rec) WHERE place IS NOT NULL
), sole AS (
    SELECT value_key, place, count(*) AS n
    FROM sites ANTI JOIN several USING (rec) SEMI JOIN doubled USING (value_key)
    WHERE place IS NOT NULL GROUP BY ALL
), totals AS (
    SELECT value_key, sum(n) AS total FROM sole GROUP BY ALL
), presence AS (
    SELECT rec, value_key, total, coalesce(n, 0) / total AS here
    FROM doubled JOIN totals USING (value_key) LEFT JOIN sole USING (value_key, place)
    WHERE total > 1
)
SELECT rec, value_key, 'suspect' FROM presence
QUALIFY max(here) OVER (PARTITION BY rec) >= $stray_home AND here * $stray_odds < max(here) OVER (PARTITION BY rec);

DELETE FROM sites WHERE (rec, value_key) IN (SELECT (rec, value_key) FROM rejected);
