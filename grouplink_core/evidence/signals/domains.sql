-- Is this domain one business's, and more than one building's?
-- Reads: domain_carriers, websites, several_domains, phone_holders, recurring_stems, usual.

-- The names that have a domain which shows them.
-- By stem_key.
CREATE TEMP TABLE name_homes AS
SELECT stem_key, max(n) AS at_home, arg_max(site, (n, site)) AS home, sum(holders) AS on_name
FROM (SELECT stem_key, site, count_if(fits) AS n, count(*) AS holders FROM websites
      SEMI JOIN recurring_stems USING (stem_key) GROUP BY ALL)
GROUP BY stem_key HAVING at_home > 0;

-- A lodger's name does not show the domain, and it has another that does.
-- By candidate.
CREATE TEMP TABLE lodgers AS
SELECT candidate, rec, at_home, on_name,
       rec IN (SELECT rec FROM websites SEMI JOIN several_domains USING (rec) WHERE fits) AS has_own
FROM domain_carriers LEFT JOIN name_homes USING (stem_key)
WHERE NOT fits AND (has_own OR home <> site);

-- By candidate.
CREATE TEMP TABLE domain_heads AS SELECT candidate, head, count(*) AS n FROM domain_carriers GROUP BY ALL;
-- By candidate.
CREATE TEMP TABLE domain_trades AS
SELECT candidate, trade, count(*) AS n FROM domain_carriers WHERE trade IS NOT NULL GROUP BY ALL;
-- By candidate.
CREATE TEMP TABLE domain_territories AS
SELECT candidate, territory, count(*) AS n FROM domain_carriers WHERE territory IS NOT NULL GROUP BY ALL;

-- By candidate.
WITH counted AS (
    SELECT candidate, bool_or(is_label) AS is_label, min(if(is_label, label, value)) AS text, count(*) AS n,
           avg(fits::INT) AS fitting, count(DISTINCT host) AS hosts, count(DISTINCT stem_key) AS names,
           count(DISTINCT domain) AS suffixes,
           CASE WHEN count(town) > 1 THEN (min(town) = max(town))::INT END AS one_town
    FROM domain_carriers GROUP BY candidate
), heads AS (
    SELECT candidate, agreement(n) AS same_head FROM domain_heads GROUP BY candidate
), trades AS (
    SELECT candidate, agreement(n) AS same_trade, count(*) AS trades FROM domain_trades GROUP BY candidate
), regions AS (
    SELECT candidate, agreement(n) AS same_territory FROM domain_territories GROUP BY candidate
), phones AS (
    SELECT candidate, max(n) AS on_a_phone
    FROM (SELECT candidate, count(*) AS n FROM domain_carriers JOIN phone_holders USING (rec) GROUP BY candidate, phone)
    GROUP BY candidate
), lodging AS (
    SELECT candidate, count(*) AS lodgers, count_if(has_own OR at_home > 1 AND 2 * at_home >= on_name) AS plainly
    FROM lodgers GROUP BY candidate
)
SELECT candidate, 'domain' AS question, text, n, hosts, coalesce(plainly, 0) AS lodging,
    beyond(regions.same_territory, usual.same_territory) AS same_territory,
    -- + Many sites give it. | Few sites give it.
    ln(n) AS carriers,
    -- ~ It is a large part of the input. | It is a small part of the input.
    ln(n / (listings + 300)) AS share_of_input,
    -- - It stands under a different suffix for each site. | Its sites give it under the same suffix.
    if(is_label, suffixes / n, 0) AS suffixes,
    -- + Its sites' names show it. | Its sites' names do not show it.
    fitting AS fitting,
    -- + Its sites' names begin alike. | Its sites' names begin differently.
    same_head AS same_head,
    -- - Each site has a subdomain of its own, as on a site builder. | Its sites have no subdomains of their own.
    greatest(0, hosts - 1) / n * (1 - greatest(fitting, same_head)) AS subdomains,
    -- - Its sites have other websites that show their names. | Its sites have no other websites that show their names.
    coalesce(lodgers, 0) / (n + 1) AS lodgers,
    -- + Its sites are in one trade. | Its sites are in different trades.
    beyond(trades.same_trade, usual.same_trade) AS same_trade,
    -- - Its sites are in many trades, under many names. | Its sites are in few trades.
    ln(trades) * (1 - greatest(fitting, same_head)) AS trades,
    -- + Its sites have different names, but keep to one region. | Its sites have different names and are scattered.
    (beyond(regions.same_territory, usual.same_territory) - 1) * (1 - greatest(fitting, same_head)) AS scattered,
    -- ~ Its sites are in one town. | Its sites are in different towns.
    one_town AS one_town,
    -- - Its sites share one phone under different names, as in one building. | Its sites are not one building's.
    (coalesce(on_a_phone, 1) - 1) / (n - 1) * (names - 1) / (n - 1) AS one_phone,
    -- - It is a public body's. | It is not a public body's.
    regexp_matches(text, '\.(?:gov|gob|gouv|govt|go|lg|edu|ac|mil)(?:\.\w\w)?$')::INT AS public_body,
    -- ~ It is a page on a platform. | It is a domain of its own.
    contains(text, '/')::INT AS is_page
FROM counted JOIN heads USING (candidate) LEFT JOIN trades USING (candidate) LEFT JOIN regions USING (candidate)
LEFT JOIN phones USING (candidate) LEFT JOIN lodging USING (candidate), usual;
