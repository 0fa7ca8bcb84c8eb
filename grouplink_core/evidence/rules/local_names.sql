-- Small chains are local. A name that is mostly in one location and one trade, with no two owners
-- there, is a brand in that location, unless that is where most of the trade is anyway.
INSERT INTO claims
WITH markets AS (
    SELECT place, trade, count(*) AS size,
           size <= $several * $many OR size <= $rare * sum(size) OVER (PARTITION BY trade) AS telling
    FROM listings GROUP BY place, trade
), local AS (
    SELECT brand, place, trade, count(*) AS here, count(label) AS sited_here
    FROM namesakes ANTI JOIN plain_brands USING (brand) WHERE place <> 0 GROUP BY ALL
    HAVING here > 1 AND sited_here < here AND min(label) IS NOT DISTINCT FROM max(label)
), accepted AS (
    SELECT brand, place, trade
    FROM local JOIN repeated_names USING (brand) JOIN markets USING (place, trade)
    WHERE sited_here > 1 OR telling AND here * 2 > n
)
SELECT rec, brand, place, trade FROM namesakes SEMI JOIN accepted USING (brand, place, trade)
WHERE free;
