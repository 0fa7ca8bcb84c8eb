CREATE OR REPLACE TEMP MACRO leading_words(name, stem) AS list_distinct(list_append(
    list_transform(range(1, least(len(string_split(stem, ' ')), 5)), lambda n: array_to_string(string_split(stem, ' ')[:n], '')),
    replace(stem, ' ', '')));

CREATE TEMP TABLE anchored AS
WITH carried AS (
    SELECT value_key, label, holders, unnest(leading_words(name, stem)) AS brand
    FROM sites JOIN domains USING (value_key) JOIN cleaned_records USING (rec)
), counted AS (
    SELECT brand, label, holders, value_key, count(*) AS n FROM carried GROUP BY ALL
)
SELECT DISTINCT brand FROM counted
WHERE n > 1 AND length(brand) > 1 AND (contains(label, brand) OR n >= $brand_of_domain * holders OR n >= $many);

CREATE TEMP TABLE carriers AS
WITH carried AS (
    SELECT rec, unnest(leading_words(name, stem)) AS brand, replace(stem, ' ', '') AS whole_name,
           nullif(hash(location), hash(NULL)) AS place, nullif(hash(category), hash(NULL)) AS trade
    FROM cleaned_records
)
SELECT rec, brand, brand = whole_name AS whole, place, trade FROM carried SEMI JOIN anchored USING (brand);

CREATE TEMP TABLE votes AS
SELECT brand, rec, whole, carriers.place, carriers.trade, value_key, label, coalesce(holders, 1) AS holders, coalesce(branded, false) AS branded, fits
FROM carriers JOIN sites USING (rec) LEFT JOIN domains USING (value_key);

CREATE TEMP TABLE labels AS
WITH by_domain AS (
    SELECT brand, label, value_key, holders, branded, count(*) AS n FROM votes GROUP BY ALL
), by_label AS (
    SELECT brand, label, sum(n) AS n, sum(holders) AS holders, max(n) AS largest, bool_or(branded) AS branded FROM by_domain GROUP BY ALL
), homes AS (
    SELECT brand, first(label ORDER BY n DESC, label) AS home, max(n) AS home_n FROM by_label WHERE largest > 1 GROUP BY ALL
), territory AS (
    SELECT DISTINCT brand, place FROM votes JOIN homes USING (brand) WHERE label = home
), overlap AS (
    SELECT brand, label, count(*) AS inside, count(DISTINCT place) AS places FROM votes SEMI JOIN territory USING (brand, place) GROUP BY ALL
)
SELECT brand, label, home_n, branded, n, holders, label = home AS home,
       label = home OR coalesce(n * 2 > holders AND places > 1 AND n > 2 AND inside >= $overlap * n, false) AS kin,
       n * 2 > holders AS belongs
FROM by_label JOIN homes USING (brand) LEFT JOIN overlap USING (brand, label);

CREATE TEMP TABLE standings AS
SELECT brand, rec, whole, place, trade, bool_or(kin) AS kin, bool_or(belongs) AS belongs,
       bool_or(NOT belongs AND votes.branded AND NOT fits) AS foreign_brand, max(labels.holders) AS other_holders
FROM votes JOIN labels USING (brand, label) GROUP BY ALL;

CREATE TEMP TABLE brand_places AS
SELECT brand, place, count(*) FILTER (kin) AS kin, count(*) FILTER (kin OR NOT foreign_brand) AS sited FROM standings GROUP BY ALL;

CREATE TEMP TABLE brands AS
WITH places AS (
    SELECT brand, sum(kin) AS kin, sum(sited) AS sited, count(*) FILTER (kin > 0) AS kin_places, count(*) FILTER (sited > 0) AS places FROM brand_places GROUP BY ALL
), spelled AS (
    SELECT brand, bool_or(kin AND contains(label, brand)) AS in_label FROM labels GROUP BY ALL
), total AS (
    SELECT brand, count(*) AS carriers FROM carriers GROUP BY ALL
)
SELECT *, kin_places >= $everywhere * (places + 1) AS everywhere
FROM places JOIN spelled USING (brand) JOIN total USING (brand)
WHERE kin >= $brand_share * (sited + 0.5);

CREATE TEMP TABLE branded AS
WITH brand_trades AS (
    SELECT DISTINCT brand, trade FROM standings WHERE kin
), placed AS (
    SELECT carriers.*, brands.kin AS strength, in_label, standings.kin, belongs, foreign_brand, other_holders,
           coalesce(here.kin, 0) > 0 AS at_home, everywhere AND (coalesce(here.kin, 0) > 0 OR coalesce(here.sited, 0) < 2) AS reaches,
           carriers.trade IS NULL OR (brand, carriers.trade) IN (SELECT (brand, trade) FROM brand_trades) AS in_trade
    FROM carriers JOIN brands USING (brand)
    LEFT JOIN standings USING (brand, rec)
    LEFT JOIN brand_places here ON here.brand = carriers.brand AND here.place IS NOT DISTINCT FROM carriers.place
)
SELECT rec, brand, kin FROM placed
WHERE CASE WHEN kin THEN true
           WHEN kin IS NULL THEN (at_home OR reaches) AND (whole OR in_trade AND (in_label OR strength >= $many))
           WHEN belongs THEN whole AND (at_home AND strength >= $many) AND other_holders = 1
           WHEN foreign_brand THEN (whole OR in_trade AND in_label)
           ELSE whole AND strength > other_holders AND (at_home OR reaches)
      END;

INSERT INTO rejected
WITH judged AS (
    SELECT rec, value_key, bool_or(labels.kin OR belongs) AS fine
    FROM branded JOIN votes USING (rec, brand) JOIN labels USING (brand, label)
    WHERE votes.holders > 1 AND (NOT branded.kin OR votes.branded AND NOT fits)
    GROUP BY ALL
)
SELECT rec, value_key, 'suspect' FROM judged WHERE NOT fine;
