-- Of two domains on one record, one may be a stray that was added to it. All records with the same
-- two are judged together, so unlike a cut of k records this holds however many carry the stray.
INSERT INTO rejected
WITH kept AS (
    FROM holdings ANTI JOIN rejected USING (rec, value_key)
), doubled AS (
    FROM kept SEMI JOIN several_sites USING (rec)
), paired AS (
    SELECT rec, place, one.value_key, other.value_key AS partner
    FROM doubled one JOIN doubled other USING (rec, place) WHERE one.label <> other.label
), sole AS (
    SELECT value_key, place, count(*) AS n
    FROM kept SEMI JOIN paired USING (value_key) ANTI JOIN paired USING (rec) GROUP BY ALL
), spread AS (
    SELECT value_key, sum(n) AS sole_holders,
           sum(n) FILTER (place <> 0) * crowding(n, place) AS neighbours
    FROM sole GROUP BY value_key
), pairs AS (
    -- How many sole holders of the domain these records meet in their locations, and should meet.
    SELECT value_key, partner, count(*) AS n,
           coalesce(sum(sole.n) FILTER (place <> 0), 0) AS met,
           coalesce(count(*) FILTER (place <> 0) * any_value(neighbours), 0) AS expected
    FROM paired LEFT JOIN sole USING (value_key, place) LEFT JOIN spread USING (value_key)
    GROUP BY value_key, partner
), at_home AS (
    SELECT value_key, partner FROM pairs WHERE met > 1 AND met >= $some * expected
), elsewhere AS (
    SELECT value_key, partner FROM pairs
    SEMI JOIN (SELECT value_key AS partner, partner AS value_key FROM at_home) USING (value_key, partner)
    WHERE expected >= 2 AND met < $rare * expected
), independent AS (
    SELECT value_key AS partner FROM spread JOIN domains USING (value_key)
    WHERE sole_holders > 1 AND sole_holders >= $some * holders
), tagging_along AS (
    -- With no map to go by: it turns up beside several domains that each do without it. Among
    -- organisations that is how a parent looks.
    SELECT value_key, partner
    FROM pairs SEMI JOIN independent USING (partner) ANTI JOIN at_home USING (value_key, partner)
    JOIN domains USING (value_key) WHERE $chains
    WINDOW beside AS (PARTITION BY value_key)
    QUALIFY count(*) OVER beside >= $several AND sum(n) OVER beside >= $rare * holders
)
SELECT DISTINCT rec, value_key, 'suspect'
FROM paired SEMI JOIN (FROM elsewhere UNION FROM tagging_along) USING (value_key, partner);
