-- A record whose name does not show its domain is held against the domain's other holders. One
-- difference is ordinary. Two, of which one is more than a matter of name or category, mean that
-- the domain is another business's.
INSERT INTO rejected
WITH kept AS (
    FROM holdings ANTI JOIN rejected USING (rec, value_key)
), doubtful AS (
    FROM kept WHERE NOT fits
), peers AS (
    FROM kept SEMI JOIN doubtful USING (value_key)
), by_place AS (
    SELECT value_key, place, count(*) AS in_place FROM peers GROUP BY ALL
), by_trade AS (
    SELECT value_key, trade, count(*) AS in_trade FROM peers GROUP BY ALL
), by_head AS (
    SELECT value_key, head, count(*) AS with_head FROM peers GROUP BY ALL
), travelled_phones AS (
    -- Too few holders for a call centre, and yet two names and two locations.
    SELECT phone FROM phone_holders GROUP BY ALL
    HAVING count(*) <= $several AND min(head) < max(head) AND min(location) < max(location)
), copied AS (
    SELECT rec FROM phone_holders SEMI JOIN travelled_phones USING (phone)
), other_sites AS (
    SELECT rec, value_key AS other, fits OR branded AS telling, users
    FROM trusted_sites SEMI JOIN several_sites USING (rec) WHERE $chains
), housed AS (
    -- It has a second domain that speaks for it, and the two seldom go together.
    SELECT rec, value_key FROM peers JOIN domains USING (value_key) JOIN other_sites USING (rec)
    WHERE other <> value_key
    QUALIFY telling AND count(*) OVER (PARTITION BY value_key, other)
                        <= greatest(1, $rare * least(holders, users))
), signs AS (
    SELECT rec, value_key,
           greatest(fitting, if(same_head > 1, same_head, 0)) * 2 > holders - 1
               AND with_head <= greatest(1, $rare * holders) AS odd_name,
           coalesce(trade <> 0 AND with_trade > 1 AND in_trade <= greatest(1, $rare * with_trade)
               AND same_trade >= $most * (with_trade - 1), false) AS odd_trade,
           place <> 0 AND in_place <= greatest(1, $rare * holders / places)
               AND places - 1 <= greatest(1, $some * holders) AS odd_place,
           rec IN (FROM copied) AS odd_phone,
           (rec, value_key) IN (SELECT (rec, value_key) FROM housed) AS odd_site
    FROM doubtful JOIN domains USING (value_key) JOIN by_place USING (value_key, place)
    JOIN by_trade USING (value_key, trade) JOIN by_head USING (value_key, head)
)
SELECT rec, value_key, 'suspect' FROM signs
WHERE (odd_place OR odd_phone OR odd_site)
  AND odd_name::INT + odd_trade::INT + odd_place::INT + odd_phone::INT + odd_site::INT > 1;
