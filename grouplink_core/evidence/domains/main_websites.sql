-- The one domain that speaks for each record when names are weighed, known by its label: acme.com
-- and acme.de agree. A record that gives none has the one that its phone's other holders give.
CREATE OR REPLACE TEMP VIEW misplaced AS SELECT rec, domain AS value_key FROM strays UNION ALL FROM outposts;

-- Working out `trusted` and `given` for each use costs less than storing them, which spills on large inputs.
CREATE TEMP TABLE main_websites AS
WITH sizes AS (
    SELECT website, sum(holders - coalesce(wrong, 0))::INT AS users FROM shared_domains
    LEFT JOIN (SELECT value_key AS domain, count(DISTINCT rec) AS wrong FROM misplaced GROUP BY ALL) USING (domain)
    GROUP BY website
), trusted AS NOT MATERIALIZED (
    SELECT rec, coalesce(home, website) AS website, coalesce(users, 1) AS users, fits, label, nation
    FROM websites ANTI JOIN (SELECT rec, value_key AS domain FROM misplaced) USING (rec, domain)
    ANTI JOIN tenants USING (rec, domain) LEFT JOIN twins USING (stem_key, website) LEFT JOIN sizes USING (website)
), given AS NOT MATERIALIZED (
    FROM trusted ANTI JOIN several_domains USING (rec)
    UNION ALL
    FROM trusted SEMI JOIN several_domains USING (rec)
    QUALIFY row_number() OVER (PARTITION BY rec ORDER BY fits DESC, users DESC, label, nation) = 1
), owners AS (
    SELECT phone, head, arg_max(website, n) AS website, arg_max(users, n) AS users, arg_max(label, n) AS label
    FROM (SELECT phone, head, website, max(users) AS users, min(label) AS label, count(*) AS n
          FROM phone_holders JOIN given USING (rec) WHERE users > 1 GROUP BY ALL)
    GROUP BY ALL HAVING max(n) * 2 > sum(n)
)
FROM given
UNION ALL
SELECT rec, website, users, false, label, NULL
FROM phone_holders ANTI JOIN given USING (rec) JOIN owners USING (phone, head)
QUALIFY row_number() OVER (PARTITION BY rec ORDER BY users DESC, label, website) = 1;
