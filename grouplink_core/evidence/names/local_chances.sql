-- Is this name, or this opening, one business's within one territory?
-- Reads: local_names, local_carriers, name_chances, phone_holders, usual.
-- By territory.
CREATE TEMP TABLE local_chances AS
WITH counted AS (
    SELECT candidate, bool_or(whole) AS whole, avg(is_place::INT) AS at_place, avg(placed::INT) AS placed_here,
           radius(x, y, z) AS kilometres,
           CASE WHEN count(trade) > 1 THEN (min(trade) = max(trade))::INT END AS one_trade,
           CASE WHEN count(town) > 1 THEN (min(town) = max(town))::INT END AS one_town
    FROM local_carriers GROUP BY candidate HAVING min(child) < max(child)
), domains AS (
    SELECT candidate, agreement(n) AS agreeing, max(n) AS on_one
    FROM (SELECT candidate, count(*) AS n FROM local_carriers WHERE website IS NOT NULL GROUP BY candidate, website)
    GROUP BY candidate
), phones AS (
    SELECT candidate, sum(n) AS on_a_phone FROM (
        SELECT candidate, count(*) AS n FROM local_carriers JOIN phone_holders USING (rec)
        GROUP BY candidate, phone HAVING min(child) < max(child))
    GROUP BY candidate
), facts AS (
    SELECT here.*, counted.* EXCLUDE (candidate), agreeing, on_one, on_a_phone, text, everywhere.n AS everywhere, score AS prior, signals AS wide, if(whole, 'local name', 'local opening') AS question
    FROM local_names here JOIN counted USING (candidate) LEFT JOIN domains USING (candidate)
    LEFT JOIN phones USING (candidate) JOIN name_chances everywhere ON everywhere.candidate = parent
)
SELECT candidate, parent, text, n, question, signals, score, chance FROM weigh_local('facts');
