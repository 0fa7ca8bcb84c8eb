-- Names that no domain speaks for.
CREATE TEMP TABLE namesakes AS
WITH keyed AS (
    SELECT rec, replace(stem, ' ', '') AS brand, stem, nullif(hash(location), hash(NULL)) AS place, nullif(hash(category), hash(NULL)) AS trade
    FROM cleaned_records WHERE stem IS NOT NULL
), repeated AS (
    SELECT hash(brand) AS key FROM keyed GROUP BY ALL HAVING count(*) > 1
), one_site AS (
    SELECT rec, first(label ORDER BY holders DESC NULLS LAST, label) AS label, max(coalesce(holders, 1)) AS holders
    FROM sites SEMI JOIN repeated ON key = stem_key ANTI JOIN rejected USING (rec, value_key) LEFT JOIN domains USING (value_key) GROUP BY ALL
)
SELECT keyed.*, label, holders FROM keyed SEMI JOIN repeated ON key = hash(brand) LEFT JOIN one_site USING (rec);

CREATE TEMP TABLE plain AS
WITH names AS (
    SELECT brand, count(*) AS n, count(DISTINCT label) AS owners, count(label) AS sited, count(DISTINCT place) AS places FROM namesakes GROUP BY ALL
), trades AS (
    SELECT brand, max(n) AS top_trade FROM (SELECT brand, trade, count(*) AS n FROM namesakes GROUP BY ALL) GROUP BY ALL
), here AS (
    SELECT brand, place, trade, count(*) AS n_here, count(DISTINCT label) AS owners_here, count(label) AS sited_here FROM namesakes GROUP BY ALL
), cell AS (
    SELECT brand, label, count(*) AS n_label FROM namesakes WHERE label IS NOT NULL GROUP BY ALL
), judged AS (
    SELECT namesakes.*, n, owners, sited, n_here, owners_here, sited_here, places,
           n - sited >= $many AND top_trade >= 0.7 * n AND (owners - 1) <= $rivals * n AND sited * 2 < n AS wide,
           namesakes.label IS NULL OR n_label * 2 > holders OR n_label >= $many AS free
    FROM namesakes JOIN names USING (brand) JOIN trades USING (brand)
    JOIN here ON here.brand = namesakes.brand AND here.place IS NOT DISTINCT FROM namesakes.place AND here.trade IS NOT DISTINCT FROM namesakes.trade
    LEFT JOIN cell ON cell.brand = namesakes.brand AND cell.label = namesakes.label
)
SELECT *, NOT wide AND n_here > 1 AND owners_here < 2 AND place IS NOT NULL AND sited_here < n_here AND (n_here >= $local_share * n OR sited_here > 1) AS local FROM judged;

INSERT INTO evidence
SELECT rec, $name_column, if(wide, 'brand', 'local brand'), brand, 'owned', if(wide, hash('brand', brand), hash(brand, place, trade))
FROM plain WHERE (wide OR local) AND free AND NOT (wide AND (rec, brand) IN (SELECT (rec, brand) FROM branded));

INSERT INTO evidence
SELECT rec, $name_column, 'brand', brand, 'owned', hash('brand', brand) FROM branded;
