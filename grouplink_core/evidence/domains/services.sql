-- A domain that its holders' names do not show may still be one chain's: pubs and hospitals keep
-- their own names. It is plainly someone else's if they have other domains of their own, a subdomain
-- each all over the map, all sorts of trades, or several brands among them. That is an inspector's,
-- an agent's, a provider's or the register's. Labels hold too few of those to learn from.

-- The brands among a domain's holders: first words that many share, and that are no plain words.
-- By candidate.
CREATE TEMP TABLE foreign_brands AS
WITH headed AS (
    SELECT candidate, head, count(*) AS n, max(domain_chances.n) AS holders
    FROM domain_carriers JOIN domain_chances USING (candidate)
    JOIN (SELECT name_id, lead, plain, everyday, stem_size FROM names) USING (name_id)
    LEFT JOIN recurring_stems USING (stem_key)
    WHERE NOT fits AND fitting < $some
      AND (NOT has_token(plain | everyday, lead) OR recurring_stems.n >= $many AND NOT covers(plain, 0, stem_size))
    GROUP BY candidate, head
)
SELECT candidate, count(*) AS brands, sum(n) AS branded FROM headed WHERE n >= greatest($several, holders / 100) GROUP BY candidate;

CREATE TEMP TABLE tenants AS
WITH trades AS (
    SELECT candidate FROM domain_trades GROUP BY candidate HAVING count(*) > $several AND 2 * max(n) < sum(n)
), services AS (
    SELECT candidate FROM domain_chances LEFT JOIN foreign_brands USING (candidate), usual
    WHERE fitting < $some
      AND (same_head <= $some AND (lodging > 1 AND lodging >= $rare * n AND lodging >= $some * least(n, $many)
                                   OR n >= $several AND hosts > $most * n AND coalesce(same_territory < $most, true)
                                   OR candidate IN (FROM trades)
                                   OR n >= $several * $many AND 2 * n > listings)
           OR name_key(text) IN (SELECT key FROM phrases WHERE is_provider)
           OR same_head < $most AND (brands >= $several AND branded >= $rare * n OR brands > 1 AND branded >= $most * n))
)
SELECT DISTINCT rec, domain FROM domain_carriers SEMI JOIN services USING (candidate) WHERE NOT fits;
