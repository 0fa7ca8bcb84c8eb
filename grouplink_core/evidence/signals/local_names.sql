-- Is this name, or this opening, one business's within one territory?
-- Reads: local_names, local_carriers, name_chances, phone_holders, usual.
-- By territory.
WITH counted AS (
    SELECT candidate, bool_or(whole) AS whole, avg(is_place::INT) AS at_place, avg(placed::INT) AS placed_here,
           radius(x, y, z) AS kilometres,
           CASE WHEN count(trade) > 1 THEN (min(trade) = max(trade))::INT END AS one_trade,
           CASE WHEN count(town) > 1 THEN (min(town) = max(town))::INT END AS one_town
    FROM local_carriers GROUP BY candidate HAVING min(child) < max(child)
), domains AS (
    SELECT candidate, agreement(n) AS agreeing, max(n) AS on_one
    FROM (SELECT candidate, count(*) AS n FROM local_carriers WHERE site IS NOT NULL GROUP BY candidate, site)
    GROUP BY candidate
), phones AS (
    SELECT candidate, sum(n) AS on_a_phone FROM (
        SELECT candidate, count(*) AS n FROM local_carriers JOIN phone_holders USING (rec)
        GROUP BY candidate, phone HAVING min(child) < max(child))
    GROUP BY candidate
)
SELECT here.candidate, parent, if(whole, 'local name', 'local opening') AS question, text, here.n,
    -- + Elsewhere too it looks like one business's. | Elsewhere it is many businesses'.
    score AS prior,
    -- + Many sites here carry it. | Few sites here carry it.
    ln(here.n) AS carriers,
    -- + Most of its sites are here. | Most of its sites are elsewhere.
    here.n / everywhere.n AS share_here,
    -- - The region is large. | The region is small.
    ln(size) AS region_size,
    -- - It is its sites' own town or street. | It is not its sites' own town or street.
    at_place AS is_place,
    -- + The site's own town or street follows it. | The site's own town or street does not follow it.
    placed_here AS placed,
    -- + It is more than words for a trade. | It is only words for a trade.
    beyond_trade AS beyond_trade,
    -- + It has a word that is no everyday choice for a name. | It is made of everyday words.
    beyond_stock AS beyond_stock,
    -- - Each of its words is used in other names too. | It has a word that other names hardly use.
    rarest_word AS rarest_word,
    -- - Its first word also turns up inside other names. | Its first word only ever begins a name.
    head_inside AS head_inside,
    -- + Its sites here are in one trade. | Its sites here are in different trades.
    if(same_trade IS NULL, NULL, one_trade) AS one_trade,
    -- ~ Its sites here are in one town. | Its sites here are in different towns.
    one_town AS one_town,
    -- - Its sites here lie far apart. | Its sites here lie close together.
    ln(kilometres + 5) AS radius,
    -- + Its sites here give the same website. | Its sites here give different websites.
    agreeing AS same_site,
    -- + Many of its sites here give one website. | Few of its sites here give one website.
    ln(on_one) AS at_home,
    -- + Its sites here share phones. | Its sites here share no phone.
    coalesce(on_a_phone, 0) / (here.n + 1) AS same_phone
FROM local_names here JOIN counted USING (candidate) LEFT JOIN domains USING (candidate)
LEFT JOIN phones USING (candidate) JOIN name_chances everywhere ON everywhere.candidate = parent;
