-- Does this record belong with the domain's other holders?
-- Reads: domain_chances, domain_carriers, domain_heads, domain_trades, domain_territories, lodgers,
-- phone_holders, recurring_stems, usual.
-- Joined as written.
-- By candidate.
WITH trades AS (
    SELECT candidate, sum(n) AS traded, max(n) AS main_trade FROM domain_trades GROUP BY candidate
), regions AS (
    SELECT candidate, sum(n) AS located, count(*) AS territories, max(n) AS main_territory
    FROM domain_territories GROUP BY candidate
), namesakes AS (
    SELECT candidate, stem_key, count(*) AS on_domain FROM domain_carriers GROUP BY ALL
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
           main_trade, main_territory, on_domain, coalesce(stems.n, 1) AS namesakes, at_home, has_own, travelled
    FROM domain_carriers carrier JOIN domain_chances chances USING (candidate)
    LEFT JOIN domain_heads heads USING (candidate, head)
    LEFT JOIN domain_trades USING (candidate, trade) LEFT JOIN trades USING (candidate)
    LEFT JOIN domain_territories USING (candidate, territory) LEFT JOIN regions USING (candidate)
    LEFT JOIN namesakes USING (candidate, stem_key) LEFT JOIN recurring_stems stems USING (stem_key)
    LEFT JOIN lodgers USING (candidate, rec) LEFT JOIN phoned USING (candidate, rec)
)
SELECT candidate, candidate AS parent, rec, attribute, is_label, domain, 'domain carrier' AS question,
    -- + The domain looks like one business's. | The domain hardly looks like one business's.
    score AS prior,
    -- + Its name shows the domain. | Its name does not show the domain.
    fits::INT AS fits,
    -- + Its name begins like the others'. | Its name begins unlike the others'.
    (with_head - 1) / (n - 1) AS same_head,
    -- - The others' names show the domain or agree, and its name does neither. | Its name is no odder than the others'.
    if(fits, 0, greatest(fitting, same_head) * (1 - least(1, 4 * (coalesce(with_head, 1) - 1) / (n - 1)))) AS odd_name,
    -- - Its name mostly does without this domain. | Its name goes with this domain.
    if(fits, 0, ln(namesakes / on_domain)) AS name_elsewhere,
    -- - Its name has another domain that shows it. | Its name has no other domain that shows it.
    ln(1 + coalesce(at_home, 0)) AS home_elsewhere,
    -- - It gives another domain that shows its name. | It gives no other domain that shows its name.
    coalesce(has_own, false)::INT AS has_own,
    -- + It is in the same trade as the others. | It is in another trade than the others.
    if(usual.same_trade < 0.8, (in_trade - 1) / nullif(traded - 1, 0), NULL) AS same_trade,
    -- + Others are in its region. | It is outside the regions that the others keep to.
    if(usual.same_territory < 0.8, ln((in_territory - 0.5) / (located / territories)), NULL) AS region_company,
    -- + Its name or its trade goes with the others'. | Its name does not show the domain, and its trade is rare there.
    if(usual.same_trade < 0.8, if(fits OR with_head > 1, 0, ln((in_trade - 0.5) / main_trade)), NULL) AS odd_trade,
    -- + Its name or its region goes with the others'. | Its name does not show the domain, and it is alone in its region.
    if(usual.same_territory < 0.8, if(fits OR with_head > 1, 0, ln((in_territory - 0.5) / main_territory)), NULL) AS odd_region,
    -- - It has the phone of a holder with another name, far away. | Its phone was not copied with the domain.
    (coalesce(travelled, false) AND NOT fits)::INT AS copied
FROM joined, usual;
