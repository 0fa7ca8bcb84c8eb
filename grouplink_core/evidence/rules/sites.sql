-- Every usable domain on every record, shared or not: a namesake's own domain is telling too.

-- An unknown location or category is 0, so that it joins like any other.
CREATE OR REPLACE TEMP VIEW listings AS
SELECT rec, name, stem, common, country, replace(stem, ' ', '') AS joined,
       if(location IS NULL, 0, hash(location)) AS place,
       if(category IS NULL, 0, hash(category)) AS trade
FROM cleaned_records;

CREATE OR REPLACE TEMP MACRO first_word(name) AS split_part(name, ' ', 1);

CREATE OR REPLACE TEMP MACRO initials(name) AS
    regexp_replace(regexp_replace(name, ' (?:of|for|the|de)\b', '', 'g'), '(\S)\S* ?', '\1', 'g');

-- "Acme Tools" fits acmetools.com, acme.de, myacme.net and at.com. The shorter a piece, the more
-- exactly it must match, since short ones turn up by chance.
CREATE OR REPLACE TEMP MACRO fits(name, label) AS
    CASE WHEN name IS NULL THEN false
         WHEN starts_with(label, replace(name, ' ', '')) OR first_word(name) = label THEN true
         WHEN length(label) > 2 AND contains(replace(name, ' ', ''), label) THEN true
         WHEN length(first_word(name)) > 2 AND starts_with(label, first_word(name)) THEN true
         WHEN length(first_word(name)) > 3 AND contains(label, first_word(name)) THEN true
         WHEN length(label) BETWEEN 2 AND 5 THEN starts_with(initials(name), label)
         ELSE false END;

-- The chance that two records of a set are in one location, given its number in each. It measures
-- a territory alike whether locations are countries or towns.
CREATE OR REPLACE TEMP MACRO crowding(n, place) AS
    sum(n * (n - 1)) FILTER (place <> 0)
    / greatest(1, sum(n) FILTER (place <> 0) * (sum(n) FILTER (place <> 0) - 1));

CREATE TEMP TABLE sites AS
WITH once AS (
    SELECT rec, value, min(host) AS host
    FROM cleaned_values WHERE kind = 'domain' AND discarded IS NULL GROUP BY ALL
), labelled AS (
    SELECT *, split_part(value, '.', 1) AS label FROM once JOIN listings USING (rec)
), fitted AS (
    SELECT *, fits(name, replace(label, '-', '')) AS fits FROM labelled
)
SELECT rec, hash('domain', value) AS value_key, label, hash(host) AS host, place, trade, fits,
       fits AND (name = stem OR fits(stem, replace(label, '-', ''))) AS stem_fits,
       if(value[-3] = '.', value[-2:], '') AS nation,
       hash(joined) AS name_key, hash(first_word(name)) AS head
FROM fitted;

CREATE TEMP TABLE holdings AS
SELECT * FROM sites
SEMI JOIN (SELECT value_key FROM sites GROUP BY ALL HAVING count(*) > 1) USING (value_key);

-- Domains with two or more holders. One is `branded` if most of its holders' names show it.
CREATE TEMP TABLE domains AS
WITH heads AS (
    SELECT value_key, max(n) AS same_head, if(max(n) * 2 > sum(n), arg_max(head, n), NULL) AS main_head
    FROM (SELECT value_key, head, count(*) AS n FROM holdings GROUP BY ALL) GROUP BY ALL
), trades AS (
    SELECT value_key, max(n) AS same_trade, sum(n) AS with_trade, count(*) AS trades
    FROM (SELECT value_key, trade, count(*) AS n FROM holdings WHERE trade <> 0 GROUP BY ALL)
    GROUP BY ALL
), counted AS (
    SELECT value_key, count(*) AS holders, count(*) FILTER (fits) AS fitting,
           count(DISTINCT host) AS hosts, count(DISTINCT place) AS places
    FROM holdings GROUP BY ALL
)
SELECT *, greatest(fitting, same_head) >= $most * holders AS branded
FROM counted JOIN heads USING (value_key) LEFT JOIN trades USING (value_key);

CREATE TEMP TABLE several_sites AS SELECT rec FROM sites GROUP BY rec HAVING count(*) > 1;

-- Among people a phone is an exchange, which says too little to judge a domain by.
CREATE TEMP TABLE phone_holders AS
SELECT rec, value_key AS phone, hash(first_word(name)) AS head, location FROM held
WHERE kind = 'phone' AND $chains;

-- What the rules that follow fill in.
CREATE TEMP TABLE rejected (rec BIGINT, value_key UBIGINT, verdict VARCHAR);
CREATE TEMP TABLE one_trade_only (value_key UBIGINT);
CREATE TEMP TABLE claims (rec BIGINT, brand VARCHAR, place UBIGINT, trade UBIGINT);

CREATE OR REPLACE TEMP VIEW trusted_sites AS
SELECT *, coalesce(domains.holders, 1) AS users
FROM sites ANTI JOIN rejected USING (rec, value_key) LEFT JOIN domains USING (value_key);
