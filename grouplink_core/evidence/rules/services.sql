-- A domain that its holders' names do not show may still be one chain's: pubs and hospitals keep
-- their own names. It is a shared service only if the holders give a sign of being unrelated.
INSERT INTO rejected
WITH unnamed AS (
    FROM domains WHERE fitting < $some * holders AND same_head * 2 <= holders
), strangers AS (
    FROM holdings SEMI JOIN unnamed USING (value_key) WHERE NOT fits
), names_with_a_home AS (
    SELECT name_key FROM sites SEMI JOIN strangers USING (name_key)
    GROUP BY name_key, label
    QUALIFY count(*) FILTER (fits) >= greatest(2, sum(count(*)) OVER (PARTITION BY name_key) / 2)
), with_own_site AS (
    -- An organisation's units often have their own sites beside the parent's mail server.
    SELECT rec FROM sites SEMI JOIN several_sites USING (rec) WHERE fits AND $chains
), lodgers AS (
    SELECT value_key, count(*) AS lodgers FROM strangers
    WHERE name_key IN (FROM names_with_a_home) OR rec IN (FROM with_own_site) GROUP BY ALL
), services AS (
    SELECT value_key FROM unnamed LEFT JOIN lodgers USING (value_key)
    WHERE lodgers > 1 AND lodgers >= $rare * holders AND lodgers >= $some * least(holders, $many)
       OR $chains AND holders >= $several AND hosts > $most * holders  -- a subdomain for each
       OR trades > $several AND same_trade * 2 < with_trade
)
SELECT rec, value_key, 'shared' FROM strangers SEMI JOIN services USING (value_key);
