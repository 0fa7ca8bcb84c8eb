-- Is this name, or this prefix, one business's within one territory?
-- By territory.
CREATE TEMP TABLE local_chances AS
WITH counted AS (
    SELECT candidate, bool_or(whole) AS whole, share_of(at_place) AS at_place, share_of(placed) AS placed,
           CASE WHEN count(town) > 1 THEN (min(town) = max(town))::INT END AS one_town
    FROM local_carriers GROUP BY candidate HAVING min(child) < max(child)
), children AS (
    SELECT candidate, max(n) AS largest FROM (SELECT candidate, count(*) AS n FROM local_carriers GROUP BY candidate, child) GROUP BY candidate
), domains AS (
    SELECT candidate, agreement(n) AS agreeing, max(n) AS on_one
    FROM (SELECT candidate, count(*) AS n FROM local_carriers WHERE website IS NOT NULL GROUP BY candidate, website)
    GROUP BY candidate
), phones AS (
    SELECT candidate, sum(n) AS on_a_phone FROM (
        SELECT candidate, count(*) AS n FROM local_carriers JOIN phone_holders USING (rec)
        GROUP BY candidate, phone HAVING min(child) < max(child))
    GROUP BY candidate
), parents AS (
    SELECT candidate AS parent, text, score AS prior, is_place, is_plain, rarest FROM name_chances
), facts AS (
    SELECT *, if(whole, 'local name', 'local prefix') AS question
    FROM local_names JOIN counted USING (candidate) JOIN children USING (candidate) LEFT JOIN domains USING (candidate)
    LEFT JOIN phones USING (candidate) JOIN parents USING (parent), naming
    WHERE NOT is_place OR whole AND coalesce(at_place <= 0.5, true)
)
SELECT candidate, parent, text, n, question, signals, score, chance FROM weigh_local('facts');
