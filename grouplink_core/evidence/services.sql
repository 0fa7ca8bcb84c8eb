CREATE TEMP TABLE domains AS
WITH shared AS (
    SELECT * FROM sites SEMI JOIN (SELECT value_key FROM sites GROUP BY ALL HAVING count(*) > 1) USING (value_key)
), own_site AS (
    SELECT DISTINCT rec FROM sites SEMI JOIN several USING (rec) WHERE fits
), housed_names AS (
    SELECT stem_key FROM sites SEMI JOIN (FROM shared WHERE NOT fits) USING (stem_key)
    GROUP BY ALL HAVING count(*) FILTER (fits) >= 2 AND count(*) FILTER (fits) * 2 >= count(*)
), heads AS (
    SELECT value_key, max(n) AS top_head, count(*) AS heads
    FROM (SELECT value_key, head, count(*) AS n FROM shared GROUP BY ALL) GROUP BY ALL
), trades AS (
    SELECT value_key, max(n) AS top_trade, sum(n) AS traded
    FROM (SELECT value_key, trade, count(*) AS n FROM shared WHERE trade IS NOT NULL GROUP BY ALL) GROUP BY ALL
), counted AS (
    SELECT value_key, count(*) AS holders, count(*) FILTER (fits) AS fitting,
           count(DISTINCT host) AS hosts, count(DISTINCT place) AS places,
           count(*) FILTER (NOT fits AND rec IN (FROM own_site)) AS own_sites,
           count(*) FILTER (NOT fits AND stem_key IN (FROM housed_names)) AS housed
    FROM shared GROUP BY ALL
)
SELECT *, greatest(fitting, top_head) >= $branded * holders AND (fitting > 0 OR top_head > 1) AS branded,
       fitting < $named_share * holders AND top_head * 2 <= holders AND (
           housed >= $service_share * holders
           OR $chains AND own_sites >= $service_share * holders
           OR $chains AND holders > 2 AND hosts >= 0.8 * holders
           OR coalesce(traded > 2 AND top_trade <= $trade_share * traded, false)
       ) AS service
FROM counted JOIN heads USING (value_key) LEFT JOIN trades USING (value_key);

INSERT INTO rejected
SELECT rec, value_key, 'shared' FROM sites SEMI JOIN (FROM domains WHERE service) USING (value_key) WHERE NOT fits;

DELETE FROM sites WHERE NOT fits AND value_key IN (SELECT value_key FROM domains WHERE service);
