-- The known brands that a site's name or domain may stand for, before anything is weighed.

CREATE TEMP TABLE listed_domains AS
SELECT DISTINCT entry, list, brand_id, value, key_of('domain:' || value) AS domain,
       key_of('label:' || replace(split_part(value, '.', 1), '-', '')) AS website, hash_of(host) AS host
FROM (FROM brand_domains UNION ALL SELECT -1 - entry, value, host FROM shipped_brand_domains WHERE $shipped_brands)
SEMI JOIN websites USING (value) JOIN all_brands USING (entry);

-- A brand of a later list is an earlier list's, if that has its name.
CREATE TEMP TABLE entries AS
WITH met AS (
    FROM all_brands WHERE entry IN (SELECT entry FROM met_aliases UNION ALL SELECT entry FROM listed_domains)
), renamed AS (
    SELECT later.brand_id AS listed_id, unnest(arg_min({first_id: earlier.brand_id, first_spelling: earlier.spelling,
                                                        first_parent: earlier.parent_id}, earlier.entry))
    FROM (FROM met JOIN met_aliases USING (entry) WHERE standing = 1) later
    JOIN (FROM brands JOIN brand_names USING (entry) WHERE standing < 3) earlier USING (key)
    WHERE earlier.list < later.list GROUP BY later.brand_id
), supported AS (
    SELECT entry, max(support) AS support, bool_or(is_home) AS is_home
    FROM (SELECT entry, left(unnest(countries), 2) AS country FROM met) JOIN country_support USING (country) GROUP BY entry
)
SELECT entry, list, kind <> 'index' AS is_trusted, coalesce(first_id, brand_id) AS brand_id,
       coalesce(first_spelling, spelling) AS spelling, coalesce(first_parent, parent_id) AS parent_id,
       countries, list_transform(countries, lambda area: left(area, 2)) AS lands, not_in, cells, region,
       sectors AS own_sectors, near_sectors, max(shops) OVER (PARTITION BY brand_id) AS shops,
       if(is_trusted, 1, coalesce(support, 1)) AS support, coalesce(is_home, true) AS is_home
FROM met LEFT JOIN renamed ON listed_id = brand_id LEFT JOIN supported USING (entry);

-- By name_id.
CREATE TEMP TABLE alias_spans AS
SELECT name_id, key, start, stop, first, last, next, is_glued FROM spans SEMI JOIN met_aliases USING (key)
WHERE NOT is_glued OR stop - start > 1 AND start = 0 OR stop - start > 2;

CREATE OR REPLACE TEMP VIEW trusted_websites AS
SELECT rec, domain, host FROM websites ANTI JOIN (SELECT rec, value_key AS domain FROM misplaced) USING (rec, domain);

-- A domain stands for a brand if no other has it, or has it with that host.
CREATE TEMP TABLE brands_by_domain AS
WITH sole AS (
    FROM listed_domains QUALIFY count(DISTINCT brand_id) OVER (PARTITION BY list, domain) = 1 AND host IS NULL
                             OR count(DISTINCT brand_id) OVER (PARTITION BY list, domain, host) = 1 AND host NOT NULL
)
SELECT DISTINCT rec, entry FROM trusted_websites JOIN sole USING (domain)
WHERE sole.host IS NULL OR sole.host = trusted_websites.host;

-- The sectors of an input that is nearly all of one trade, by the trades that its names speak of.
CREATE TEMP TABLE main_sectors AS
WITH spoken AS (
    SELECT last_trade.sectors, sum(sites) AS n FROM names WHERE last_trade NOT NULL GROUP BY ALL
), shares AS (
    SELECT sector, sum(n) FILTER (sectors & sector > 0) AS n, sum(n) AS total
    FROM spoken, (SELECT 1::BIGINT << place AS sector FROM range(40) bits(place)) GROUP BY sector
)
SELECT bit_or(sector) FROM shares WHERE n >= $most * total AND n >= $several * $many;

-- 1 for the brand's own trade, 0 for one that goes with it, and -1 for another.
CREATE OR REPLACE TEMP MACRO sector_fit(sectors, own, near) AS
    CASE WHEN sectors IS NULL OR own = 0 THEN NULL WHEN sectors & own > 0 THEN 1 WHEN sectors & near > 0 THEN 0 ELSE -1 END;

-- By rec.
CREATE TEMP TABLE brand_mentions AS
WITH by_name AS MATERIALIZED (
    SELECT * EXCLUDE (name) FROM on_sites('alias_spans') JOIN met_aliases USING (key)
    -- A minor name counts only in full, and only a name of its own is sought among other words.
    WHERE (standing < 3 OR start = 0 AND ends) AND NOT (is_inside AND is_everyday AND stop - start = 1)
), by_domain AS (
    SELECT rec, entry, country, cell, trade, last_trade.sectors, coalesce(recurring_stems.n, 1) AS namesakes
    FROM brands_by_domain JOIN listings USING (rec) LEFT JOIN names USING (name_id, stem_key)
    LEFT JOIN recurring_stems USING (stem_key)
), on_domains AS (
    SELECT DISTINCT rec, entries.brand_id, true AS on_domain FROM trusted_websites JOIN listed_domains USING (domain)
    JOIN entries USING (entry)
), located AS (
    SELECT *, if(country IS NULL, nearby, [country]) AS here
    FROM (FROM by_name UNION ALL BY NAME FROM by_domain) JOIN entries USING (entry)
    LEFT JOIN (SELECT cell, list(country) AS nearby FROM shipped_map GROUP BY cell) USING (cell)
    LEFT JOIN (SELECT rec, location FROM cleaned_records) USING (rec)
    LEFT JOIN category_sectors USING (trade) LEFT JOIN on_domains USING (rec, brand_id)
)
SELECT * EXCLUDE (countries, lands, not_in, cells, region, here, nearby, location)
         REPLACE (coalesce(on_domain, false) AS on_domain, if(here IS NULL, support, 1) AS support,
                  is_home OR here NOT NULL AS is_home),
       NOT (here IS NULL OR (lands = [] OR list_has_any(lands, here)) AND NOT list_has_all(not_in, here)) AS is_abroad,
       sector_fit(sectors, own_sectors, near_sectors) AS name_fit,
       sector_fit((FROM main_sectors), own_sectors, near_sectors) AS input_fit,
       sector_fit(category_sectors, own_sectors, near_sectors) AS category_fit,
       CASE WHEN region NOT NULL AND location NOT NULL THEN if(region = location, 0, -2)
            WHEN len(cells) > 0 AND cell NOT NULL THEN if(list_contains(cells, cell), 0, -2)
            WHEN list_has_any(countries, lands) OR countries = [] OR is_trusted THEN 0
            WHEN list_has_any(list_transform(countries, lambda area: lower(area[4:])), [location]) THEN 0
            WHEN strlen(location) = 2 AND strlen(countries[1]) > 3 THEN -2
            ELSE -1 END AS region_fit
FROM located;
