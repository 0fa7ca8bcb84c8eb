-- A hotel and its restaurant share a domain, a phone and a town, and are no chain.
INSERT INTO one_trade_only
WITH mixed AS (
    FROM domains WHERE $chains AND places = 1 AND trades > 1 AND holders < $many
), phones AS (
    SELECT rec, min(value) AS phone
    FROM cleaned_values SEMI JOIN (FROM holdings SEMI JOIN mixed USING (value_key)) USING (rec)
    WHERE kind = 'phone' AND discarded IS NULL GROUP BY ALL
)
SELECT value_key FROM holdings SEMI JOIN mixed USING (value_key) JOIN phones USING (rec)
GROUP BY ALL HAVING min(phone) = max(phone)
UNION ALL
SELECT DISTINCT value_key FROM held WHERE kind = 'phone' AND $chains;
