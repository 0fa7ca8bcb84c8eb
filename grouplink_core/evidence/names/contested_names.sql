-- A name on which several chains have each their own domain, in their own territories, is the
-- largest chain's only where that chain is. Its other carriers are `outsiders`.
-- By candidate.
CREATE TEMP TABLE outsiders AS
WITH owners AS MATERIALIZED (
    SELECT candidate, website, n, first(website) OVER (PARTITION BY candidate ORDER BY n DESC, website) AS home
    FROM name_websites WHERE own AND n > 1 AND $chains QUALIFY count(*) OVER (PARTITION BY candidate) > 1
), carried AS MATERIALIZED (
    SELECT candidate, brand, rec, website, nation, territory, home, spelled,
           count(*) OVER (PARTITION BY candidate) AS carriers,
           website <> home AND (candidate, website) IN (SELECT (candidate, website) FROM owners) AS on_rival
    FROM name_carriers JOIN (SELECT DISTINCT candidate, home FROM owners) USING (candidate) WHERE whole
), homes AS (
    SELECT candidate, count(*) AS at_home, min(nation) AS home_nation,
           count(DISTINCT territory) AS home_territories
    FROM carried WHERE website = home GROUP BY candidate
), placed AS MATERIALIZED (
    SELECT *, territory IS NOT NULL AND count_if(website = home) OVER here > count_if(on_rival) OVER here AS home_ground,
           territory IS NOT NULL AND count_if(website = home) OVER here > $rare * count_if(on_rival) OVER here AS home_is_here
    FROM carried JOIN homes USING (candidate) WINDOW here AS (PARTITION BY candidate, territory)
), contested AS (
    -- A brand's domain for another country is no rival.
    SELECT candidate FROM placed WHERE on_rival AND nation = home_nation GROUP BY candidate, at_home
    HAVING count_if(home_is_here IS NOT TRUE) >= greatest(2, $rare * at_home, $most * count(*))
)
SELECT candidate, brand, rec FROM placed SEMI JOIN contested USING (candidate)
WHERE website IS DISTINCT FROM home AND (on_rival OR home_ground IS NOT TRUE)
UNION
-- A smaller chain may also keep to a corner of the larger one's territory.
SELECT candidate, brand, rec FROM placed WHERE on_rival AND nation = home_nation AND NOT spelled
QUALIFY count(*) OVER (PARTITION BY candidate, website) >= greatest($several, $rare * carriers)
    AND count(DISTINCT territory) OVER (PARTITION BY candidate, website) < $some * home_territories
UNION
-- Nor does the name in one territory take a carrier that has a visiting chain's domain.
SELECT candidate, xor(brand, territory), rec FROM placed SEMI JOIN contested USING (candidate)
WHERE on_rival OR website = home
QUALIFY count(*) OVER (PARTITION BY candidate, territory, website) < $some * count(*) OVER (PARTITION BY candidate, territory);

-- One name in just two countries, on each country's own domain, is two firms' more often than one's.
-- By candidate.
CREATE TEMP TABLE national_names AS
WITH established AS (
    SELECT candidate, brand, website, country, nation FROM name_carriers WHERE whole AND spelled AND country NOT NULL
    GROUP BY ALL HAVING count(*) >= $several
)
SELECT candidate, unnest([brand, website]) AS tie FROM established GROUP BY candidate, brand, website
HAVING count(*) = 2 AND min(country) < max(country) AND min(nation) < max(nation);
