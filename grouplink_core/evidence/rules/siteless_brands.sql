-- Leading words are a brand if their many carriers have next to no domains, where other listings of
-- their trade and country do. The carriers of "Hotel" or "North" have as many as anyone.
CREATE TEMP TABLE outlook AS
WITH marked AS (
    SELECT rec, hash(first_word(stem)) AS head, hash(trade, country, if(country IS NULL, place, 0)) AS market,
           rec IN (SELECT rec FROM sites) AS sited
    FROM listings WHERE $chains AND stem IS NOT NULL
), markets AS (
    SELECT market, 1000 * count_if(sited) // count(*) AS per_mille FROM marked GROUP BY ALL
)
SELECT rec, head, sited, per_mille::SMALLINT AS per_mille FROM marked JOIN markets USING (market);

INSERT INTO claims
WITH short_of_sites AS (
    SELECT head FROM outlook GROUP BY ALL
    HAVING sum(per_mille) / 1000 >= greatest($many, 2 * count_if(sited))
), carried AS (
    SELECT rec, sited, per_mille, trade, joined, unnest(leading_words(stem)) AS brand
    FROM outlook SEMI JOIN short_of_sites USING (head) JOIN listings USING (rec)
), siteless AS (
    SELECT brand, count(*) AS n FROM carried WHERE regexp_matches(brand, '\pL.') GROUP BY ALL
    HAVING sum(per_mille) / 1000 >= $many AND count_if(sited) < $rare * sum(per_mille) / 1000
), continued AS (
    SELECT brand, joined[length(brand) + 1:length(brand) + 2] AS next, count(*) AS alike
    FROM carried SEMI JOIN siteless USING (brand) GROUP BY ALL
), complete AS (
    SELECT brand FROM continued JOIN siteless USING (brand) GROUP BY brand, n
    HAVING coalesce(max(alike) FILTER (next <> ''), 0) <= $most * n
), trades AS (
    SELECT brand, trade FROM carried SEMI JOIN complete USING (brand) JOIN siteless USING (brand)
    GROUP BY brand, trade, n HAVING count(*) >= $some * n OR trade = 0
)
SELECT rec, arg_min(brand, length(brand)), NULL, NULL
FROM carried SEMI JOIN trades USING (brand, trade) ANTI JOIN (FROM claims WHERE place IS NULL) USING (rec)
WHERE NOT sited GROUP BY rec;
