-- Of two domains on one record, one may be a stray that was added to it. All records with the same
-- two are judged together, so unlike a cut of k records this holds however many carry the stray.
CREATE TEMP TABLE strays AS
WITH kept AS (
    SELECT rec, domain, website, territory FROM domain_carriers WHERE NOT is_label
), doubled AS (
    FROM kept SEMI JOIN several_domains USING (rec)
), paired AS (
    SELECT rec, one.territory, one.domain, other.domain AS partner
    FROM doubled one JOIN doubled other USING (rec) WHERE one.website <> other.website
), sole AS (
    SELECT domain, territory, count(*) AS n
    FROM kept SEMI JOIN paired USING (domain) ANTI JOIN paired USING (rec) GROUP BY ALL
), spread AS (
    SELECT domain, sum(n) AS sole_holders,
           sum(n) FILTER (territory IS NOT NULL) * agreement(if(territory IS NULL, 0, n)) AS neighbours
    FROM sole GROUP BY domain
), couples AS (
    -- How many sole holders of the domain these records meet in their territories, and should meet.
    SELECT domain, partner, count(*) AS n, coalesce(sum(sole.n), 0) AS met,
           coalesce(count(territory) * any_value(neighbours), 0) AS expected
    FROM paired LEFT JOIN sole USING (domain, territory) LEFT JOIN spread USING (domain)
    GROUP BY domain, partner
), at_home AS (
    SELECT domain, partner FROM couples WHERE met > 1 AND met >= $some * expected
), elsewhere AS (
    SELECT domain, partner FROM couples
    SEMI JOIN (SELECT domain AS partner, partner AS domain FROM at_home) USING (domain, partner)
    WHERE expected >= 2 AND met < $rare * expected
), independent AS (
    SELECT domain AS partner FROM spread JOIN shared_domains USING (domain)
    WHERE sole_holders > 1 AND sole_holders >= $some * holders
), tagging_along AS (
    -- With no map to go by: it turns up beside several domains that each do without it. Among
    -- organisations that is how a parent looks.
    SELECT domain, partner
    FROM couples SEMI JOIN independent USING (partner) ANTI JOIN at_home USING (domain, partner)
    JOIN shared_domains USING (domain) WHERE $chains
    WINDOW beside AS (PARTITION BY domain)
    QUALIFY count(*) OVER beside >= $several AND sum(n) OVER beside >= $rare * holders
)
SELECT DISTINCT rec, domain
FROM paired SEMI JOIN (FROM elsewhere UNION FROM tagging_along) USING (domain, partner);
