-- Sums up each group of `as_written`. Every site has one say, however many rows it has.

INSERT INTO chains BY NAME
WITH totals AS (
    SELECT group_id, any_value(group_name) AS group_name, count(*) AS records,
        if($has_sites, any_value(group_sites), NULL) AS sites,
        round(avg(confidence::DECIMAL(7, 6)), 3) AS confidence
    FROM groups WHERE group_id NOT NULL GROUP BY group_id
), described AS MATERIALIZED (
    SELECT group_id, site, category, location
    FROM (SELECT rec, group_id, site FROM as_written) JOIN cleaned_records USING (rec)
), traits AS (
    SELECT group_id, field, value, count(DISTINCT site) AS sites
    FROM (SELECT group_id, site, 'category' AS field, unnest(string_split(category, ';')) AS value
          FROM described
          UNION ALL
          SELECT group_id, site, 'region', unnest(string_split(location, ';')) FROM described)
    GROUP BY ALL
), main_traits AS (
    SELECT group_id, field, min((-sites, value))[2] AS value, count(*) AS different
    FROM traits GROUP BY group_id, field
), written_traits AS (
    -- They are counted as cleaned, and shown as the file most often writes them.
    SELECT field, squashed(cell) AS letters, min((-uses, cell))[2] AS cell
    FROM (SELECT field, trim(piece) AS cell, sum(uses) AS uses
          FROM (SELECT 'category' AS field, unnest(string_split(category, ';')) AS piece, uses
                FROM (SELECT category, count(*) AS uses FROM as_written GROUP BY category)
                UNION ALL
                SELECT 'region', unnest(string_split(region, ';')), uses
                FROM (SELECT region, count(*) AS uses FROM as_written GROUP BY region))
          GROUP BY ALL)
    GROUP BY field, letters
), shown_traits AS (
    SELECT group_id,
        any_value(coalesce(cell, value)) FILTER (main_traits.field = 'category') AS main_category,
        any_value(coalesce(cell, value)) FILTER (main_traits.field = 'region') AS main_region,
        any_value(different) FILTER (main_traits.field = 'region') AS regions
    FROM main_traits LEFT JOIN written_traits
        ON written_traits.field = main_traits.field AND letters = squashed(value)
    GROUP BY group_id
), towns AS (
    -- Two states may each have a Springfield. A row that names no state is in either.
    SELECT group_id, sum(namesakes) AS towns
    FROM (SELECT group_id, greatest(1, count(DISTINCT location)) AS namesakes
          FROM (SELECT rec, group_id FROM as_written)
          JOIN cleaned_places USING (rec) JOIN cleaned_records USING (rec)
          WHERE city NOT NULL GROUP BY group_id, city)
    GROUP BY group_id
), domains AS (
    SELECT group_id, min((-sites, value))[2] AS main_domain
    FROM (SELECT group_id, value, count(DISTINCT site) AS sites
          FROM as_written
          JOIN (FROM cleaned_values WHERE kind = 'domain' AND discarded IS NULL) USING (rec)
          ANTI JOIN (SELECT rec AS site, value FROM evidence
                     WHERE kind = 'domain' AND verdict IN ('shared', 'suspect')) USING (site, value)
          GROUP BY ALL)
    GROUP BY group_id
), names AS (
    SELECT group_id, trim(name) AS spelling, count(DISTINCT site) AS sites FROM as_written GROUP BY ALL
), spellings AS (
    SELECT group_id, min_by(spelling, (-sites, length(spelling), spelling), $spellings) AS spellings
    FROM (SELECT group_id, sum(sites) AS sites, max((sites, spelling))[2] AS spelling
          FROM names WHERE spelling <> '' GROUP BY group_id, lower(spelling))
    GROUP BY group_id
)
SELECT totals.*, main_domain, main_category, if($has_regions, main_region, NULL) AS main_region,
    if($has_towns, coalesce(towns, 0), NULL) AS towns,
    if($has_regions, coalesce(regions, 0), NULL) AS regions, coalesce(spellings, []) AS spellings,
    coalesce(match_keys.match_keys, []) AS match_keys
FROM totals LEFT JOIN shown_traits USING (group_id) LEFT JOIN towns USING (group_id)
LEFT JOIN domains USING (group_id) LEFT JOIN spellings USING (group_id) LEFT JOIN match_keys USING (group_id)
ORDER BY totals.sites DESC, records DESC, group_name, group_id;
