-- A domain that its holders' names do not show may still be one chain's: pubs and hospitals keep
-- their own names. It is plainly a service if they have other domains of their own, a subdomain
-- each all over the map, or all sorts of trades. Labels hold too few services to learn that from.
-- Reads: domain_chances, domain_carriers, domain_trades.
CREATE TEMP TABLE tenants AS
WITH trades AS (
    SELECT candidate FROM domain_trades GROUP BY candidate HAVING count(*) > $several AND 2 * max(n) < sum(n)
), services AS (
    SELECT candidate FROM domain_chances
    WHERE fitting < $some AND same_head <= $some
      AND (lodging > 1 AND lodging >= $rare * n AND lodging >= $some * least(n, $many)
           OR $chains AND n >= $several AND hosts > $most * n AND coalesce(same_territory < $most, true)
           OR candidate IN (FROM trades))
)
SELECT DISTINCT rec, domain FROM domain_carriers SEMI JOIN services USING (candidate) WHERE NOT fits;
