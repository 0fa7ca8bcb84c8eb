-- Where all holders of a name in one location that have a domain have the same one, the name is
-- theirs in that location, whoever else uses it elsewhere.
CREATE TEMP TABLE strongholds AS
SELECT brand, place FROM namesakes ANTI JOIN plain_brands USING (brand) WHERE place <> 0 GROUP BY ALL
HAVING count(label) > 1 AND count(label) < count(*) AND min(label) = max(label);

INSERT INTO claims
SELECT rec, brand, place, NULL FROM namesakes SEMI JOIN strongholds USING (brand, place)
WHERE free QUALIFY count(label) OVER (PARTITION BY brand, place) > 0;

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
