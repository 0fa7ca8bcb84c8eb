-- Each site's known brand, and the domains that are a parent's because several brands live on them.

-- By rec.
CREATE TEMP TABLE matches AS
SELECT rec, candidate, brand_id, entry, key, text, chance FROM brand_chances WHERE chance >= $likely
QUALIFY row_number() OVER (PARTITION BY rec ORDER BY start, chance DESC, brand_id) = 1;

CREATE TEMP TABLE brands_on_domains AS
WITH listed AS (
    SELECT DISTINCT entries.brand_id, domain, value FROM listed_domains JOIN entries USING (entry)
), given AS MATERIALIZED (
    SELECT brand_id, domain, value, count(*) AS holders, sum(count(*)) OVER (PARTITION BY brand_id) AS with_any
    FROM matches JOIN websites USING (rec) GROUP BY brand_id, domain, value
), owned AS (
    -- A service, such as one for bookings, is no parent.
    SELECT domain FROM listed UNION SELECT candidate FROM domain_chances WHERE chance >= $some
), homes AS (
    -- A single site may give the domain of the store or the mall that it is in.
    SELECT brand_id, domain, value FROM given SEMI JOIN owned USING (domain)
    WHERE holders > 0.5 * with_any AND holders > 1
)
SELECT brand_id, domain, value, coalesce(holders, 0) AS holders, count(*) OVER (PARTITION BY domain) AS sharers
FROM (FROM homes UNION FROM listed) LEFT JOIN given USING (brand_id, domain, value)
QUALIFY sharers > 1 AND sum(holders) OVER (PARTITION BY domain) > 0;

-- A parent that a list names goes for the other brands on the domain too. Else the domain names it.
CREATE TEMP TABLE parent_domains AS
SELECT domain, coalesce(if(min(parent_id) = max(parent_id), min(parent_id), NULL), value) AS parent_id,
       count(DISTINCT brand_id) FILTER (holders > 0) > 1 AS is_shared
FROM brands_on_domains LEFT JOIN entries USING (brand_id) GROUP BY domain, value;

-- The bytes of a letter tell the main scripts apart well enough.
CREATE OR REPLACE TEMP MACRO script_of(text) AS round(strlen(replace(text, ' ', '')) / length(replace(text, ' ', '')));

CREATE TEMP TABLE found_brands AS
WITH used AS (
    SELECT brand_id, min((-n, text))[2] AS usual_text
    FROM (SELECT brand_id, text, count(text) AS n FROM matches GROUP BY ALL) GROUP BY brand_id
), matched AS (
    SELECT brand_id, lower(spelling) AS longer, count(*) AS n FROM matches JOIN entries USING (entry, brand_id) GROUP BY ALL
), covering AS (
    -- "Acme" names the sites of "Acme Express" too.
    SELECT brand_id, spelling, is_trusted, min(parent_id) AS parent_id, bool_or(is_home) AS is_home,
           sum(n) FILTER (starts_with(longer, lower(spelling))) AS n
    FROM (SELECT brand_id, spelling, is_trusted, parent_id, bool_or(is_home) AS is_home FROM entries GROUP BY ALL)
    JOIN matched USING (brand_id) GROUP BY ALL
), spelt AS (
    -- The list's spelling, if it has one in the script of the input.
    SELECT brand_id, usual_text, min(parent_id) AS stated_parent, min((-n, spelling))[2] AS any_spelling,
           (min((-n, length(spelling), spelling))
               FILTER (is_trusted OR (n NOT NULL OR is_home) AND script_of(spelling) = script_of(coalesce(usual_text, 'a'))))[3] AS spelling
    FROM used JOIN covering USING (brand_id) GROUP BY brand_id, usual_text
), by_domain AS (
    SELECT brand_id, arg_min(parent_id, (-sharers, -holders, value)) AS domains_parent
    FROM brands_on_domains JOIN parent_domains USING (domain) GROUP BY brand_id
), shown AS (
    SELECT *, coalesce(usual_text, lower(coalesce(spelling, any_spelling))) AS text FROM spelt LEFT JOIN by_domain USING (brand_id)
)
-- `value` names its tie, which two brands must not share.
SELECT brand_id, spelling, coalesce(spelling, any_spelling) AS title, coalesce(stated_parent, domains_parent) AS parent_id,
       if(count(*) OVER (PARTITION BY text) > 1, text || ' ' || brand_id, text) AS value
FROM shown;
