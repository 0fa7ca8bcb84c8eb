-- The domains that are a parent's, as several brands live on them, and each brand's parent.
-- Reads: matches, brands, listed_websites, websites, domain_chances, trade_words.
CREATE TEMP TABLE brands_on_domains AS
WITH found AS (
    SELECT DISTINCT brand_id, list FROM matches JOIN brands USING (entry, brand_id)
), listed AS (
    -- A domain that is a trade's word, such as bank.in, is a registry for that trade.
    SELECT DISTINCT brand_id, domain, value FROM listed_websites SEMI JOIN found USING (list)
    WHERE split_part(value, '.', 1) NOT IN (FROM trade_words)
), given AS MATERIALIZED (
    SELECT brand_id, domain, value, count(*) AS holders, sum(count(*)) OVER (PARTITION BY brand_id) AS with_any
    FROM matches JOIN websites USING (rec) GROUP BY brand_id, domain, value
), owned AS (
    -- A service, such as one for bookings, is no parent.
    SELECT domain FROM listed UNION SELECT candidate FROM domain_chances WHERE chance >= $some
    UNION SELECT domain FROM websites JOIN matches USING (rec) WHERE key = name_key(label)
), homes AS (
    -- A single site may give the domain of the store or the mall that it is in.
    SELECT brand_id, domain, value, holders FROM given SEMI JOIN owned USING (domain)
    WHERE holders > 0.5 * with_any AND (holders > 1 OR brand_id NOT IN (SELECT brand_id FROM listed))
)
SELECT brand_id, domain, value, coalesce(holders, 0) AS holders, count(*) OVER (PARTITION BY domain) AS sharers
FROM (SELECT brand_id, domain, value FROM homes UNION FROM listed) LEFT JOIN given USING (brand_id, domain, value)
QUALIFY sharers > 1;

-- A parent that a list names goes for the other brands on the domain too. Else the domain names it.
CREATE TEMP TABLE parent_domains AS
SELECT domain, coalesce(if(min(parent_id) = max(parent_id), min(parent_id), NULL), value) AS parent_id
FROM brands_on_domains LEFT JOIN brands USING (brand_id) GROUP BY domain, value;

CREATE TEMP TABLE found_brands AS
WITH spelt AS (
    SELECT brand_id, min((-n, strlen(spelling), spelling))[3] AS spelling
    FROM (SELECT brand_id, spelling, count(*) AS n FROM matches JOIN brands USING (entry, brand_id) GROUP BY ALL)
    GROUP BY brand_id
), shown AS (
    -- The name of its tie, which two brands must not share.
    SELECT brand_id, min(name) AS name FROM spelt JOIN brands USING (brand_id, spelling)
    JOIN brand_names USING (entry) WHERE standing = 1 GROUP BY brand_id
), stated AS (
    SELECT brand_id, arg_min(parent_id, entry) AS parent_id FROM brands GROUP BY brand_id
), by_domain AS (
    SELECT brand_id, arg_min(parent_id, (-sharers, -holders, value)) AS parent_id
    FROM brands_on_domains JOIN parent_domains USING (domain) GROUP BY brand_id
)
SELECT brand_id, spelling, key_of('known brand:' || brand_id) AS tie,
       coalesce(stated.parent_id, by_domain.parent_id) AS parent_id,
       if(name IS NULL OR count(*) OVER (PARTITION BY name) > 1, concat_ws(' ', name, brand_id), name) AS value
FROM spelt LEFT JOIN shown USING (brand_id) LEFT JOIN stated USING (brand_id) LEFT JOIN by_domain USING (brand_id);
