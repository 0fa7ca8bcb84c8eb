CREATE OR REPLACE TEMP MACRO leading_words(stem) AS list_append(
    list_transform(range(1, least(len(string_split(stem, ' ')), 6)), lambda n: array_to_string(string_split(stem, ' ')[:n], '')),
    replace(stem, ' ', ''));

CREATE TEMP TABLE anchored AS
WITH carried AS (
    SELECT value_key, replace(label, '-', '') AS label, coalesce(holders, 1) AS holders, fits, replace(stem, ' ', '') AS whole_name, unnest(leading_words(stem)) AS brand
    FROM sites LEFT JOIN domains USING (value_key) JOIN cleaned_records USING (rec) WHERE holders > 1 OR NOT $chains
), counted AS (
    SELECT brand, label, holders, value_key, count(*) AS n, bool_or(brand = whole_name) AS whole, bool_or(fits) AS fits,
           min(whole_name[length(brand) + 1:length(brand) + 2]) < max(whole_name[length(brand) + 1:length(brand) + 2]) AS branches
    FROM carried GROUP BY ALL
)
SELECT brand, bool_or(branches AND starts_with(label, brand)) AS branches FROM counted
WHERE length(brand) > 1 AND (whole OR branches OR brand = label)
  AND if(n > 1, contains(label, brand) OR n >= $brand_of_domain * holders OR n >= $many OR whole AND fits, NOT $chains AND fits)
GROUP BY ALL;

CREATE TEMP TABLE carriers AS
WITH carried AS (
    SELECT rec, unnest(leading_words(stem)) AS brand, replace(stem, ' ', '') AS whole_name,
           nullif(hash(location), hash(NULL)) AS place, nullif(hash(category), hash(NULL)) AS trade
    FROM cleaned_records
)
SELECT rec, brand, brand = whole_name AS whole, place, trade FROM carried SEMI JOIN anchored USING (brand);

CREATE TEMP TABLE votes AS
SELECT brand, rec, whole, carriers.place, carriers.trade, value_key, label, nation, coalesce(holders, 1) AS holders, coalesce(branded, false) AS branded, fits
FROM carriers JOIN sites USING (rec) LEFT JOIN domains USING (value_key);

CREATE TEMP TABLE labels AS
WITH by_domain AS (
    SELECT brand, label, value_key, nation, holders, count(*) AS n, bool_or(fits) AS fits, bool_or(whole) AS whole FROM votes GROUP BY ALL
), by_label AS (
    SELECT brand, label, sum(n) AS n, sum(holders) AS holders, max(n) AS largest, bool_or(fits) AS fits, bool_or(whole) AS whole, list(DISTINCT nation) AS nations,
           contains(replace(label, '-', ''), brand) AS spelled FROM by_domain GROUP BY ALL
), homes AS (
    SELECT brand, label AS home, n AS home_n, nations AS home_nations, spelled AS home_spelled FROM by_label WHERE largest > 1 OR NOT $chains AND fits
    QUALIFY row_number() OVER (PARTITION BY brand ORDER BY NOT $chains AND fits DESC, n DESC, label) = 1
), territory AS (
    SELECT DISTINCT brand, place, trade FROM votes JOIN homes USING (brand) WHERE label = home
), overlap AS (
    SELECT brand, label, count(*) AS inside, count(DISTINCT place) AS places FROM votes SEMI JOIN territory USING (brand, place) GROUP BY ALL
), same_trade AS (
    SELECT DISTINCT brand, label FROM votes SEMI JOIN territory USING (brand, trade)
)
SELECT brand, label, home, home_n, n, holders, spelled, fits,
       n * 2 > holders AS belongs,
       label = home OR coalesce(
           belongs AND places > 1 AND n > 2 AND inside >= $overlap * n
           OR $branch_sites AND belongs AND branches AND NOT whole AND inside = n
           OR $national AND spelled AND home_spelled AND home_n > 2 AND NOT list_has_any(nations, home_nations) AND (brand, label) IN (SELECT (brand, label) FROM same_trade)
           OR NOT $chains AND fits AND (whole OR spelled AND home_spelled AND branches AND $org_prefix), false) AS kin
FROM by_label JOIN homes USING (brand) JOIN anchored USING (brand) LEFT JOIN overlap USING (brand, label);

CREATE TEMP TABLE standings AS
SELECT brand, rec, whole, place, trade, bool_or(kin) AS kin, bool_or(label = home) AS home, bool_or(belongs) AS belongs,
       bool_or(NOT belongs AND votes.branded AND NOT votes.fits OR NOT $chains AND whole AND NOT votes.fits AND home_fits) AS foreign_brand, max(labels.holders) AS other_holders
FROM votes JOIN labels USING (brand, label) JOIN (SELECT brand, fits AS home_fits FROM labels WHERE label = home) USING (brand) GROUP BY ALL;

CREATE TEMP TABLE brand_places AS
SELECT brand, place, count(*) FILTER (kin) AS kin, count(*) FILTER (home) AS home, count(*) FILTER (kin OR NOT foreign_brand) AS sited FROM standings GROUP BY ALL;

CREATE TEMP TABLE brands AS
WITH places AS (
    SELECT brand, sum(kin) AS kin, sum(sited) AS sited, count(*) FILTER (kin > 0) AS kin_places, count(*) FILTER (sited > 0) AS places FROM brand_places GROUP BY ALL
), spelled AS (
    SELECT brand, home, bool_or(kin AND spelled) AS in_label FROM labels GROUP BY ALL
)
SELECT *, kin_places >= $everywhere * (places + $place_prior) AS everywhere
FROM places JOIN spelled USING (brand)
WHERE kin >= $brand_share * (sited + if($chains, 0.5, 0));

CREATE TEMP TABLE branded AS
WITH brand_trades AS (
    SELECT DISTINCT brand, trade FROM standings WHERE kin
), placed AS (
    SELECT carriers.*, brands.home, brands.kin AS strength, in_label, standings.kin, belongs, foreign_brand, other_holders,
           coalesce(here.kin, 0) > 0 AS at_home, everywhere AND (coalesce(here.kin, 0) > 0 OR coalesce(here.sited, 0) < 2) AS reaches,
           carriers.trade IS NULL OR (brand, carriers.trade) IN (SELECT (brand, trade) FROM brand_trades) AS in_trade
    FROM carriers JOIN brands USING (brand)
    LEFT JOIN standings USING (brand, rec)
    LEFT JOIN brand_places here ON here.brand = carriers.brand AND here.place IS NOT DISTINCT FROM carriers.place
), taken AS (
SELECT rec, brand, home, kin FROM placed
WHERE CASE WHEN kin THEN true
           WHEN kin IS NULL THEN (at_home OR reaches) AND (whole OR in_trade AND (in_label OR strength >= $many))
           WHEN foreign_brand THEN (whole OR in_trade AND in_label AND strength >= $many) 
           WHEN NOT $chains THEN in_label
           WHEN belongs THEN whole AND (at_home AND strength >= $many) AND other_holders = 1
           ELSE whole AND strength > other_holders AND (at_home OR reaches)
      END
)
SELECT rec, brand, kin FROM taken
QUALIFY row_number() OVER (PARTITION BY rec ORDER BY kin DESC NULLS LAST, length(brand)) = 1;

INSERT INTO rejected
WITH judged AS (
    SELECT rec, value_key, bool_or(labels.kin OR belongs) AS fine
    FROM branded JOIN votes USING (rec, brand) JOIN labels USING (brand, label)
    WHERE votes.holders > 1 AND (NOT coalesce(branded.kin, false) OR (votes.branded OR NOT $chains) AND NOT votes.fits)
    GROUP BY ALL
)
SELECT rec, value_key, 'suspect' FROM judged WHERE NOT fine;

INSERT INTO evidence
WITH by_domain AS (
    SELECT label, value_key, nation, count(*) AS n, bool_or(fits) AS fits FROM sites ANTI JOIN rejected USING (rec, value_key) GROUP BY ALL
), families AS (
    SELECT label FROM by_domain WHERE n > 1 OR fits GROUP BY ALL HAVING count(DISTINCT nation) > 1 AND sum(n) >= $family
)
SELECT DISTINCT rec, $name_column, 'domain', label || '.*', 'owned', hash('family', label)
FROM sites ANTI JOIN rejected USING (rec, value_key) SEMI JOIN families USING (label) SEMI JOIN (FROM by_domain WHERE n > 1 OR fits) USING (value_key);
