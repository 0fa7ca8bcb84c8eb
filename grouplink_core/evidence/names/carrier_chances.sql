-- Does this record belong with the name's other carriers? For a prefix, the others are those that go
-- on differently: the ones that go on alike have a longer candidate of their own.

-- By candidate.
CREATE TEMP TABLE possible_names AS
SELECT candidate, question, text, n, score, chance FROM name_chances WHERE fact IS NULL AND (chance >= $possible OR $training)
UNION ALL
SELECT candidate, question, text, n, score, chance FROM local_chances WHERE chance >= $possible OR $training;

-- By candidate.
CREATE TEMP TABLE company AS
SELECT candidate, brand, rec, whole, child, ends, labelled, own_words, trade_follows, format_follows, cuts_phrase, is_glued, is_late,
       namesakes, at_place, trade, sectors, territory, website, users
FROM (FROM name_carriers UNION ALL FROM local_carriers) SEMI JOIN possible_names USING (candidate);

-- As a part of the next query, this would make DuckDB spill a join that fits in memory.
-- By candidate.
CREATE TEMP TABLE company_websites AS
SELECT candidate, website, count(*) AS on_website FROM company WHERE website IS NOT NULL GROUP BY ALL;

-- Joined as written.
-- By candidate.
CREATE TEMP TABLE name_carrier_chances AS
WITH judged AS (
    SELECT *, false AS is_inner FROM company
    UNION ALL BY NAME
    SELECT *, true AS is_inner, false AS whole, count(*) OVER (PARTITION BY candidate) AS further
    FROM inner_carriers
), totals AS (
    SELECT candidate, count(trade) AS traded, count(territory) AS located, count(website) AS online,
           share_of(ends) AS ending
    FROM company GROUP BY candidate
), homes AS MATERIALIZED (
    SELECT candidate, max(on_website) AS at_home, arg_max(website, (on_website, website)) AS home
    FROM company_websites GROUP BY candidate
), homed AS NOT MATERIALIZED (
    FROM company LEFT JOIN (SELECT candidate, home FROM homes) USING (candidate)
), children AS MATERIALIZED (
    -- Most carriers are their child's only one. They are left out here, and counted in `facts`.
    SELECT candidate, child, count(*) AS alike, count(trade) AS traded_alike, count(website) AS online_alike,
           share_of(labelled) AS labelled_alike, sum((website = home)::INT)::BIGINT AS home_alike
    FROM homed WHERE NOT whole GROUP BY ALL HAVING alike > 1
), siblings AS MATERIALIZED (
    SELECT candidate, child, trade, website FROM (FROM company WHERE NOT whole) SEMI JOIN children USING (candidate, child)
), trade_children AS (
    SELECT candidate, trade, child, count(*) AS in_trade_alike FROM siblings WHERE trade IS NOT NULL GROUP BY ALL
), website_children AS (
    SELECT candidate, website, child, count(*) AS on_website_alike FROM siblings WHERE website IS NOT NULL GROUP BY ALL
), trades AS (
    SELECT candidate, trade, count(*) AS in_trade FROM company WHERE trade IS NOT NULL GROUP BY ALL
), sectors AS MATERIALIZED (
    SELECT candidate, sectors, count(*) AS in_sector FROM company WHERE sectors IS NOT NULL GROUP BY ALL
), regions AS MATERIALIZED (
    SELECT candidate, territory, count(*) AS in_territory FROM company WHERE territory IS NOT NULL GROUP BY ALL
), summaries AS (
    SELECT * EXCLUDE (question, text, score, chance), score AS prior
    FROM possible_names JOIN totals USING (candidate) LEFT JOIN homes USING (candidate)
    LEFT JOIN (SELECT candidate, count(*) AS territories FROM regions GROUP BY candidate) USING (candidate)
    LEFT JOIN (SELECT candidate, bit_or(sectors) AS usual_sectors FROM sectors WHERE in_sector > 1 GROUP BY candidate) USING (candidate)
), facts AS (
    SELECT * REPLACE (
               coalesce(traded_alike, (NOT is_inner AND trade IS NOT NULL)::INT) AS traded_alike,
               coalesce(online_alike, (NOT is_inner AND website IS NOT NULL)::INT) AS online_alike,
               coalesce(in_trade_alike, (NOT is_inner)::INT) AS in_trade_alike,
               coalesce(home_alike, (NOT is_inner AND website = home)::INT, 0) AS home_alike),
           (NOT is_inner)::INT AS itself, coalesce(on_website, 0) - coalesce(on_website_alike, itself) AS backers,
           CASE WHEN is_inner THEN 'inner carrier' WHEN whole THEN 'name carrier' ELSE 'prefix carrier' END AS question
    FROM judged JOIN summaries USING (candidate) LEFT JOIN children USING (candidate, child)
    LEFT JOIN trades USING (candidate, trade) LEFT JOIN trade_children USING (candidate, trade, child)
    LEFT JOIN sectors USING (candidate, sectors)
    LEFT JOIN company_websites USING (candidate, website)
    LEFT JOIN website_children USING (candidate, website, child)
    LEFT JOIN regions USING (candidate, territory), usual
)
SELECT candidate, candidate AS parent, rec, child, brand, question, signals, score,
       -- "Acme Plumbing" is a stranger where most are just "Acme", and the others say "Acme Cafe".
       if(sectors & usual_sectors = 0 AND ending >= $most AND backers <= 0, least(chance, $some), chance)::FLOAT AS chance
FROM weigh_name_carrier('facts');
