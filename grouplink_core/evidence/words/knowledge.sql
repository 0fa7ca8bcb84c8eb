-- The part of all that is known which bears on this input: its phrases, its brands and its countries.

CREATE OR REPLACE TEMP VIEW all_brands AS
FROM brands UNION ALL SELECT * REPLACE (-1 - entry AS entry, 1000 AS list) FROM shipped_brands;

CREATE OR REPLACE TEMP MACRO shortened(key) AS (key >> 32)::BIGINT;

CREATE TEMP TABLE met_keys AS
WITH known AS (
    SELECT short_key FROM shipped_phrases
    UNION ALL SELECT shortened(key) FROM (SELECT key FROM shipped_brand_names UNION ALL SELECT key FROM brand_names
                                          UNION ALL SELECT key FROM own_places)
), met AS (
    SELECT key FROM spans UNION ALL SELECT key FROM category_spans UNION ALL SELECT key FROM own_places
    UNION ALL SELECT name_key(value) FROM (SELECT DISTINCT value FROM site_values WHERE kind = 'domain' AND list_contains($mail_columns, attribute))
)
SELECT DISTINCT key FROM met SEMI JOIN known ON shortened(key) = short_key;

CREATE TEMP TABLE met_phrases AS
FROM shipped_phrases JOIN met_keys ON shortened(key) = short_key WHERE is_ours OR $knowledge;

-- A user's index replaces the shipped one.
CREATE TEMP TABLE met_aliases AS
FROM (FROM brand_names
      UNION ALL SELECT * REPLACE (-1 - entry AS entry) FROM shipped_brand_names WHERE $shipped_brands)
SEMI JOIN met_keys USING (key);

-- Each row that says where it is has a vote, and so has each town, brand and word for a trade that
-- the input has. One that is in several countries shares its vote among them.
CREATE TEMP TABLE country_support AS
WITH speakers AS (
    SELECT DISTINCT country, unnest(languages) AS area FROM shipped_map
), located AS (
    SELECT coalesce(stated.country, shipped_map.country) AS country, n,
           -- A square on a border says nothing of the country beyond it.
           cell IS NULL OR count(*) OVER (PARTITION BY cell) = 1 AS is_sure
    FROM (SELECT country, if(country IS NULL, cell, NULL) AS cell, count(*) AS n FROM listings GROUP BY ALL) stated
    LEFT JOIN shipped_map USING (cell)
), voters AS (
    SELECT key, area AS country FROM met_phrases SEMI JOIN own_places USING (key) WHERE kind = 'place'
    UNION
    SELECT key, country FROM met_phrases JOIN speakers USING (area) WHERE is_long
    UNION
    SELECT key, left(unnest(countries), 2) FROM met_aliases JOIN all_brands USING (entry)
    WHERE kind = 'index' AND strlen(name) > 4 AND key NOT IN (SELECT key FROM met_phrases WHERE kind <> 'word' OR area = 'en')
), votes AS (
    SELECT country, sum(vote) AS votes, bool_or(has_rows) AS has_rows
    FROM (SELECT country, 1000 // count(*) OVER (PARTITION BY key) AS vote, false AS has_rows FROM voters
          UNION ALL SELECT country, 1000 * n, is_sure FROM located)
    WHERE country NOT NULL GROUP BY country
), top AS (
    SELECT coalesce(max(votes), 0) AS most_votes FROM votes
)
-- With few votes, every country stays possible.
SELECT country, languages, (coalesce(votes, 0) + 1000) / (most_votes + 1000) AS support,
       coalesce(has_rows OR votes >= $some * most_votes, false) AS is_home
FROM (SELECT DISTINCT country, languages FROM shipped_map) LEFT JOIN votes USING (country), top;

-- A word counts only in the input's languages, but for a long name of a trade, and a small town is a place only in its
-- countries. Nearly any name is one or the other somewhere.
CREATE TEMP TABLE phrases AS
WITH home AS (
    SELECT unnest([country] || languages) AS area FROM country_support WHERE is_home UNION SELECT 'en'
), counted AS (
    SELECT key, kind, size, sectors FROM met_phrases
    WHERE area IS NULL OR area IN (FROM home) OR is_long AND size > 1 OR kind = 'place' AND size > 5
    UNION ALL
    SELECT key, 'place', NULL, 0 FROM own_places
)
SELECT key, bool_or(kind = 'trade') AS is_term, max(size) FILTER (kind = 'trade') > 1 AS names_a_trade,
       bit_or(sectors) FILTER (kind = 'trade' AND sectors > 0) AS term_sectors,
       bool_or(kind = 'place') AS names_a_place, max(size) FILTER (kind = 'place') AS place_size,
       bool_or(kind = 'way') AS is_way, bool_or(kind = 'numbering') AS is_numbering, bool_or(kind = 'link') AS is_link,
       bool_or(kind = 'format') AS is_format, bool_or(kind = 'branch') AS is_branch, bool_or(kind = 'person') AS names_a_person,
       bool_or(kind = 'generic') AS is_generic, bool_or(kind = 'provider') AS is_provider,
       max(size) FILTER (kind = 'everyday') AS in_names, max(size) FILTER (kind = 'word') AS in_language
FROM counted GROUP BY key;

CREATE TEMP TABLE category_sectors AS
SELECT trade, bit_or(term_sectors) AS category_sectors FROM category_spans JOIN phrases USING (key) GROUP BY trade;
