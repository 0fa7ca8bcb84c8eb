-- Is this domain one business's, and more than one building's?

-- The names that have a domain which shows them.
-- By stem_key.
CREATE TEMP TABLE name_homes AS
SELECT stem_key, max(n) AS at_home, arg_max(website, (n, website)) AS home, sum(holders) AS on_name
FROM (SELECT stem_key, website, count_if(fits) AS n, count(*) AS holders FROM websites
      SEMI JOIN recurring_stems USING (stem_key) GROUP BY ALL)
GROUP BY stem_key HAVING at_home > 0;

-- A lodger's name does not show the domain, and it has another that does.
-- By candidate.
CREATE TEMP TABLE lodgers AS
SELECT candidate, at_home, on_name,
       rec IN (SELECT rec FROM websites SEMI JOIN several_domains USING (rec) WHERE fits) AS has_own
FROM domain_carriers LEFT JOIN name_homes USING (stem_key)
WHERE NOT fits AND (has_own OR home <> website);

-- By candidate.
CREATE TEMP TABLE domain_heads AS SELECT candidate, head, count(*) AS n FROM domain_carriers GROUP BY ALL;
-- By candidate.
CREATE TEMP TABLE domain_trades AS
SELECT candidate, trade, count(*) AS n FROM domain_carriers WHERE trade IS NOT NULL GROUP BY ALL;
-- By candidate.
CREATE TEMP TABLE domain_territories AS
SELECT candidate, territory, count(*) AS n FROM domain_carriers WHERE territory IS NOT NULL GROUP BY ALL;

-- By candidate.
CREATE TEMP TABLE domain_chances AS
WITH counted AS (
    SELECT candidate, bool_or(is_label) AS is_label, min(if(is_label, label, value)) AS text, count(*) AS n,
           avg(fits::INT) AS fitting, share_of(list_contains($mail_columns, attribute)) AS mailed,
           count(DISTINCT host) AS hosts, count(DISTINCT stem_key) AS names,
           count(DISTINCT domain) AS suffixes
    FROM domain_carriers GROUP BY candidate
), heads AS (
    SELECT candidate, agreement(n) AS same_head FROM domain_heads GROUP BY candidate
), trades AS (
    SELECT candidate, agreement(n) AS same_trade FROM domain_trades GROUP BY candidate
), regions AS (
    SELECT candidate, agreement(n) AS same_territory FROM domain_territories GROUP BY candidate
), phones AS (
    SELECT candidate, max(n) AS on_a_phone
    FROM (SELECT candidate, count(*) AS n FROM domain_carriers JOIN phone_holders USING (rec) GROUP BY candidate, phone)
    GROUP BY candidate
), lodging AS (
    SELECT candidate, count(*) AS lodgers, count_if(has_own OR at_home > 1 AND 2 * at_home >= on_name) AS plainly
    FROM lodgers GROUP BY candidate
), facts AS (
    SELECT * REPLACE (beyond(same_territory, usual_territory) AS same_territory), 'domain' AS question,
           1 - greatest(fitting, same_head) AS unlike
    FROM counted JOIN heads USING (candidate) LEFT JOIN trades USING (candidate) LEFT JOIN regions USING (candidate)
    LEFT JOIN phones USING (candidate) LEFT JOIN lodging USING (candidate), usual
)
SELECT candidate, text, n, hosts, coalesce(plainly, 0) AS lodging, fitting, same_head, same_territory, question, signals, score, chance FROM weigh_domain('facts');
