-- Each carrier votes with its domains. Votes are counted by label, so acme.com and acme.de agree.
CREATE TEMP TABLE votes AS
SELECT brand, rec, whole, carriers.place, carriers.trade, value_key, label, nation, users,
       coalesce(branded, false) AND head IS DISTINCT FROM main_head AS foreign_site, fits, stem_fits
FROM carriers JOIN trusted_sites USING (rec);

CREATE TEMP TABLE labels AS
WITH by_domain AS (
    SELECT brand, label, value_key, nation, users, count(*) AS n, bool_or(stem_fits) AS fits,
           count(*) FILTER (whole) AS whole
    FROM votes GROUP BY ALL
)
SELECT brand, label, sum(n) AS n, sum(users) AS users, max(n) AS largest, bool_or(fits) AS fits,
       sum(whole) AS whole, list(DISTINCT nation) AS nations,
       contains(replace(label, '-', ''), brand) AS spelled,
       sum(n) * 2 > sum(users) AS belongs  -- most of the label's holders carry this brand
FROM by_domain GROUP BY brand, label;

CREATE TEMP TABLE homes AS
FROM labels WHERE largest > 1 OR fits AND NOT $chains
QUALIFY row_number() OVER (PARTITION BY brand ORDER BY fits AND NOT $chains DESC, n DESC, label) = 1;

CREATE TEMP TABLE territory AS
SELECT DISTINCT brand, place, trade FROM votes SEMI JOIN homes USING (brand, label);

-- How each other label stands to the home.
CREATE TEMP TABLE other_labels AS
WITH inside AS (
    SELECT brand, label, count(*) AS inside
    FROM votes SEMI JOIN territory USING (brand, place) WHERE place <> 0 GROUP BY ALL
), same_trade AS (
    SELECT DISTINCT brand, label, true AS same_trade FROM votes SEMI JOIN territory USING (brand, trade)
), totals AS (
    SELECT brand, sum(n) AS votes FROM labels GROUP BY ALL
)
SELECT labels.*, homes AS home, branches, inside, same_trade, totals.votes
FROM labels LEFT JOIN inside USING (brand, label) LEFT JOIN same_trade USING (brand, label)
JOIN homes USING (brand) JOIN candidates USING (brand) JOIN totals USING (brand)
WHERE labels.label <> homes.label;

-- The labels that are the brand's own. The rules that follow add to them.
CREATE TEMP TABLE kin AS SELECT brand, label FROM homes;
