-- Does this record belong with the domain's other holders?
-- Joined as written.
-- By candidate.
CREATE TEMP TABLE domain_carrier_chances AS
WITH trades AS (
    SELECT candidate, sum(n) AS traded FROM domain_trades GROUP BY candidate
), regions AS (
    SELECT candidate, sum(n) AS located, count(*) AS territories, max(n) AS main_territory
    FROM domain_territories GROUP BY candidate
), phoned AS (
    -- Too few holders for a call centre, and yet two names in two territories: it was copied too.
    SELECT candidate, rec, bool_or(travelled) AS travelled FROM (
        SELECT candidate, rec, count(*) OVER same <= $several AND min(held.head) OVER same < max(held.head) OVER same
                               AND coalesce(min(territory) OVER same < max(territory) OVER same, true) AS travelled
        FROM domain_carriers JOIN phone_holders held USING (rec)
        WINDOW same AS (PARTITION BY candidate, phone) QUALIFY count(*) OVER same > 1)
    GROUP BY ALL
), joined AS (
    SELECT carrier.*, score, chances.n, chances.fitting, chances.same_head, heads.n AS with_head,
           domain_trades.n AS in_trade, traded, domain_territories.n AS in_territory, located, territories,
           main_territory, travelled
    FROM domain_carriers carrier JOIN domain_chances chances USING (candidate)
    LEFT JOIN domain_heads heads USING (candidate, head)
    LEFT JOIN domain_trades USING (candidate, trade) LEFT JOIN trades USING (candidate)
    LEFT JOIN domain_territories USING (candidate, territory) LEFT JOIN regions USING (candidate)
    LEFT JOIN phoned USING (candidate, rec)
), facts AS (
    SELECT * EXCLUDE (score), score AS prior, 'domain carrier' AS question FROM joined, usual
)
SELECT candidate, candidate AS parent, rec, attribute, is_label, domain, question, signals, score, chance FROM weigh_domain_carrier('facts');
