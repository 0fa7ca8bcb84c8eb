-- Where nearly all holders of a name in one location that have a domain have the same one, the name
-- is theirs in that location, whoever else uses it elsewhere.
INSERT INTO claims
WITH counted AS (
    SELECT brand, place, label, count(*) AS n
    FROM namesakes ANTI JOIN plain_brands USING (brand) WHERE place <> 0 GROUP BY ALL
), strongholds AS (
    SELECT brand, place, arg_max(label, n) FILTER (label IS NOT NULL) AS leader
    FROM counted GROUP BY ALL
    HAVING bool_or(label IS NULL)
       AND max(n) FILTER (label IS NOT NULL)
           > greatest(1, (1 - $rare) * sum(n) FILTER (label IS NOT NULL))
)
SELECT rec, brand, place, NULL FROM namesakes JOIN strongholds USING (brand, place)
LEFT JOIN (SELECT rec, list(label) AS phoned FROM phone_owners GROUP BY rec) USING (rec)
WHERE free AND coalesce(label = leader, list_contains(phoned, leader), true)
QUALIFY count(label) OVER (PARTITION BY brand, place) > 0;

-- Small chains are local. A name that is mostly in one location and one trade, with at most one
-- domain there, is a brand in that location, unless that is where most of the trade is anyway.
INSERT INTO claims
WITH markets AS (
    SELECT place, trade, count(*) AS size,
           size <= $several * $many OR size <= $rare * sum(size) OVER (PARTITION BY trade) AS telling
    FROM listings GROUP BY place, trade
), local AS (
    SELECT brand, place, trade, count(*) AS here
    FROM namesakes ANTI JOIN plain_brands USING (brand) WHERE place <> 0 GROUP BY ALL
    HAVING here > 1 AND count(label) < 2
), accepted AS (
    SELECT brand, place, trade
    FROM local JOIN repeated_names USING (brand) JOIN markets USING (place, trade)
    WHERE telling AND here * 2 > n
)
SELECT rec, brand, place, trade FROM namesakes SEMI JOIN accepted USING (brand, place, trade)
WHERE free;
