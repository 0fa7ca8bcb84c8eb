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
), main_names AS (
    SELECT brand_id, list, key, name FROM met JOIN met_aliases USING (entry) WHERE standing = 1
), renamed AS (
    SELECT later.brand_id AS listed_id, unnest(arg_min({first_id: earlier.brand_id, first_spelling: earlier.spelling,
                                                        first_parent: earlier.parent_id}, earlier.entry))
    FROM main_names later JOIN (FROM brands JOIN brand_names USING (entry) WHERE standing < 3) earlier USING (key)
    -- Listing one of its store formats does not rename the whole brand.
    ANTI JOIN main_names shorter ON shorter.brand_id = later.brand_id AND starts_with(later.name, shorter.name || ' ')
    WHERE earlier.list < later.list GROUP BY later.brand_id
), supported AS (
    SELECT entry, max(support) AS support, bool_or(is_home) AS is_home
    FROM (SELECT entry, left(unnest(countries), 2) AS country FROM met) JOIN country_support USING (country) GROUP BY entry
)
SELECT entry, list, kind <> 'index' AS is_trusted, coalesce(first_id, brand_id) AS brand_id,
       coalesce(first_spelling, spelling) AS spelling, coalesce(first_parent, parent_id) AS parent_id,
       countries, not_in, cells, region,
       sectors AS own_sectors, near_sectors, shops AS own_shops, max(shops) OVER (PARTITION BY brand_id) AS shops,
       if(is_trusted, 1, coalesce(support, 1)) AS support, coalesce(is_home, true) AS is_home
FROM met LEFT JOIN renamed ON listed_id = brand_id LEFT JOIN supported USING (entry);

-- A brand may have an entry for each country and trade. All that share an alias are weighed as one,
-- and so are all of a brand that its domain stands for, which have no `key`.
CREATE TEMP TABLE offers AS
SELECT key, brand_id, is_trusted, arg_min(entry, (-support, standing, -own_shops, entry)) AS entry, min(standing) AS standing,
       bool_and(is_generic) AS is_generic, max(shops) AS shops, max(support) AS support, bool_or(is_home) AS is_home,
       bit_or(own_sectors) AS own_sectors, bit_or(near_sectors) AS near_sectors, min(region) AS region,
       if(min(len(countries)) = 0, [], list_sort(list_distinct(flatten(list(countries))))) AS areas,
       list_distinct(list_transform(areas, lambda area: left(area, 2))) AS lands, arg_min(not_in, (len(not_in), entry)) AS not_in,
       if(min(len(cells)) = 0, [], list_sort(flatten(list(cells)))) AS cells
FROM entries JOIN (SELECT entry, key, standing, is_generic FROM met_aliases
                   UNION ALL SELECT entry, NULL, NULL, NULL FROM listed_domains) USING (entry)
GROUP BY key, brand_id, is_trusted;

-- The prefixes that are surely a large chain's. A prefix's `candidate` is its key.
CREATE TEMP TABLE large_names AS
SELECT candidate AS key FROM name_chances WHERE NOT whole AND chance >= $sure AND n >= $several * $many;

-- By name_id.
CREATE TEMP TABLE alias_spans AS
WITH keys AS (
    SELECT key, bool_or(is_trusted) AS is_trusted, bool_or(standing < 3) AS is_main,
           bool_or(standing = 1 AND shops > 0) AS is_large, bool_or(support >= $some AND (shops > 0 OR is_home)) AS is_here
    FROM offers GROUP BY key
)
SELECT name_id, key, start, stop, first, last, is_glued FROM spans JOIN keys USING (key) JOIN names USING (name_id)
WHERE (NOT is_glued OR stop - start > 1 AND start = 0 OR stop - start > 2)
  -- A minor name counts only in full or as a chain's, and a trade only if it is a large brand's very name.
  AND (is_main OR start = 0 AND (stop IN (stem_size, size) OR key IN (FROM large_names)))
  AND (is_trusted OR is_large OR NOT covers(trades | links | formats, start, stop))
  -- One everyday word is not sought behind other names, nor for a brand of other countries.
  AND (stop - start > 1 OR NOT has_token(plain | everyday, start) OR is_here AND covers(plain, 0, start));

CREATE OR REPLACE TEMP VIEW trusted_websites AS
SELECT rec, domain, host FROM websites ANTI JOIN (SELECT rec, value_key AS domain FROM misplaced) USING (rec, domain);

-- A domain stands for a brand if no other has it, or has it with that host.
CREATE TEMP TABLE brands_by_domain AS
WITH sole AS (
    FROM listed_domains QUALIFY count(DISTINCT brand_id) OVER (PARTITION BY list, domain) = 1 AND host IS NULL
                             OR count(DISTINCT brand_id) OVER (PARTITION BY list, domain, host) = 1 AND host NOT NULL
)
SELECT DISTINCT rec, entries.brand_id FROM trusted_websites JOIN sole USING (domain) JOIN entries USING (entry)
WHERE sole.host IS NULL OR sole.host = trusted_websites.host;

-- 1 for the brand's own trade, 0 for one that goes with it, and -1 for another.
CREATE OR REPLACE TEMP MACRO sector_fit(sectors, own, near) AS
    CASE WHEN sectors IS NULL OR own = 0 THEN NULL WHEN sectors & own > 0 THEN 1 WHEN sectors & near > 0 THEN 0 ELSE -1 END;

-- By rec.
CREATE TEMP TABLE brand_mentions AS
WITH by_name AS (
    SELECT * EXCLUDE (territory, town, x, y, z, stem_key, nation, incorporated) FROM on_sites('alias_spans') JOIN offers USING (key)
    WHERE standing < 3 OR start = 0 AND (ends OR key IN (FROM large_names))
), on_domains AS MATERIALIZED (
    SELECT DISTINCT rec, entries.brand_id, true AS on_domain FROM trusted_websites JOIN listed_domains USING (domain)
    JOIN entries USING (entry)
), by_domain AS (
    SELECT offers.*, rec, country, cell, trade, last_sectors AS sectors, coalesce(recurring_stems.n, 1) AS namesakes
    FROM brands_by_domain JOIN (FROM offers WHERE key IS NULL) offers USING (brand_id) JOIN listings USING (rec)
    LEFT JOIN names USING (name_id) LEFT JOIN recurring_stems USING (stem_key)
), located AS (
    SELECT *, CASE WHEN country NOT NULL THEN [country] ELSE nearby END AS here
    FROM (FROM by_name UNION ALL BY NAME FROM by_domain)
    LEFT JOIN (SELECT cell, list(country) AS nearby FROM shipped_map GROUP BY cell) USING (cell)
    LEFT JOIN (SELECT rec, location FROM cleaned_records) USING (rec)
    LEFT JOIN category_sectors USING (trade) LEFT JOIN on_domains USING (rec, brand_id)
)
SELECT * EXCLUDE (areas, lands, not_in, cells, region, here, nearby, location)
         REPLACE (coalesce(on_domain, false) AS on_domain, if(here IS NULL, support, 1) AS support,
                  is_home OR here NOT NULL AS is_home),
       CASE WHEN here IS NULL THEN false WHEN len(lands) = 0 THEN list_has_all(not_in, here) ELSE NOT list_has_any(lands, here) END AS is_abroad,
       sector_fit(sectors, own_sectors, near_sectors) AS name_fit,
       sector_fit((FROM main_sectors), own_sectors, near_sectors) AS input_fit,
       sector_fit(category_sectors, own_sectors, near_sectors) AS category_fit,
       CASE WHEN region NOT NULL AND location NOT NULL THEN if(region = location, 0, -2)
            WHEN len(cells) > 0 AND cell NOT NULL THEN if(list_contains(cells, cell), 0, -2)
            WHEN len(areas) = 0 OR is_trusted OR list_has_any(areas, lands) THEN 0
            WHEN list_has_any(list_transform(areas, lambda area: lower(area[4:])), [location]) THEN 0
            WHEN strlen(location) = 2 AND strlen(areas[1]) > 3 THEN -2
            ELSE -1 END AS region_fit
FROM located;
