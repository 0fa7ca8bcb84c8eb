-- The entries that a site's name or domain may stand for, before anything is weighed.
-- Reads: brands, brand_names, brand_domains, generic_names, listings, prints, site_values,
-- trade_words, word_uses, sector_words.
SET VARIABLE generic = (SELECT coalesce(max(pattern), '') FROM generic_names);
CREATE OR REPLACE TEMP MACRO is_generic(name) AS regexp_full_match(replace(name, ' ', ''), getvariable('generic'));

CREATE TEMP TABLE aliases AS
SELECT entry, name_key(name) AS key, min(name) AS alias, min(standing) AS standing, name_print(alias) AS print
FROM brand_names GROUP BY ALL;

-- A name is also read after a word for its trade, as in "Hotel Acme".
CREATE TEMP TABLE named AS
WITH resumed AS (
    SELECT rec, string_split(name, ' ')[2:] AS words FROM listings
    SEMI JOIN trade_words ON word = first_word(name) WHERE contains(name, ' ')
), cut AS (
    SELECT rec, words, unnest(range(1, least(len(words), 4) + 1)) AS taken FROM resumed
), readings AS (
    SELECT rec, brand AS key, if(late, 'late', 'opening') AS reading, glued, rest FROM openings_with('aliases')
    UNION ALL
    SELECT rec, name_key(name), 'opening', false, '' FROM listings WHERE name <> stem OR name[3:] = '' OR len(name) > 24
    UNION ALL
    SELECT rec, name_key(array_to_string(words[:taken], ' ')), 'after trade', false,
           array_to_string(words[taken + 1:], ' ') FROM cut
)
SELECT rec, key, min((reading = 'after trade', reading = 'late', glued, rest)) AS best,
       best[1] AS after_trade, best[2] AS late, best[3] AS glued, best[4] AS rest
FROM readings SEMI JOIN aliases USING (key) GROUP BY rec, key;

-- What many would choose for a name: only trades, towns and stock words, or what a list calls generic.
CREATE TEMP TABLE met_aliases AS
WITH met AS (
    SELECT key, min(alias) AS alias FROM aliases SEMI JOIN named USING (key) GROUP BY key
), split AS (
    SELECT key, unnest(string_split(alias, ' ')) AS word FROM met
), counted AS (
    SELECT key, count(*) AS words, bool_and(word IN (FROM trade_words)) AS only_trades,
           bool_and(word IN (FROM trade_words) OR without_stock(word) <> word
                    OR is_town(word) OR coalesce(inside > 2 * $many AND inside > $most * names, false)) AS only_plain
    FROM split LEFT JOIN word_uses ON word_print = hash(word) GROUP BY key
)
SELECT key, alias, words, only_trades, only_plain AS is_plain, is_generic(alias) AS is_generic,
       strlen(replace(alias, ' ', '')) AS letters
FROM met JOIN counted USING (key);

-- A domain stands for a brand if no other has it, or has it with that host. One that several brands
-- have can only bear out a name.
CREATE TEMP TABLE listed_websites AS
SELECT DISTINCT entry, list, brand_id, value, key_of('domain:' || value) AS domain, host
FROM brand_domains JOIN brands USING (entry);

CREATE TEMP TABLE online AS
WITH sole AS (
    FROM listed_websites WHERE host IS NULL QUALIFY count(DISTINCT brand_id) OVER (PARTITION BY list, domain) = 1
), whole AS (
    FROM sole ANTI JOIN (FROM listed_websites ANTI JOIN sole USING (list, domain, brand_id)) USING (list, domain)
), hosted AS (
    FROM listed_websites WHERE host IS NOT NULL
    QUALIFY count(DISTINCT brand_id) OVER (PARTITION BY list, domain, host) = 1
), trusted AS (
    SELECT rec, domain, host FROM site_values JOIN (SELECT DISTINCT value, domain FROM listed_websites) USING (value)
    ANTI JOIN (SELECT rec, value_key AS domain FROM misplaced) USING (rec, domain) WHERE kind = 'domain'
)
SELECT rec, entry, domain FROM trusted JOIN whole USING (domain)
UNION
SELECT rec, entry, domain FROM trusted JOIN hosted USING (domain, host);

CREATE TEMP TABLE mentions AS
WITH by_name AS MATERIALIZED (
    SELECT rec, entry, key, standing, after_trade, late, glued, rest FROM named JOIN aliases USING (key)
    WHERE standing < 3 OR rest = '' AND NOT after_trade
)
FROM by_name
UNION ALL BY NAME
SELECT DISTINCT rec, entry FROM online ANTI JOIN by_name USING (rec, entry);
