-- Several domains that each have several holders of one name: are they one chain's, or namesakes'?
-- No name can tell, but the map does.
CREATE TEMP TABLE rivals AS
WITH kept AS (
    SELECT rec, domain, website, stem_key, territory, fits, nation
    FROM domain_carriers ANTI JOIN strays USING (rec, domain) WHERE NOT is_label AND $chains
), established AS (
    SELECT stem_key, website, count(*) AS n FROM kept GROUP BY stem_key, website HAVING n >= $several
    QUALIFY count(*) OVER (PARTITION BY stem_key) > 1
)
SELECT kept.*, home FROM kept
JOIN (SELECT *, first(website) OVER (PARTITION BY stem_key ORDER BY n DESC, website) AS home FROM established)
    USING (stem_key, website);

CREATE TEMP TABLE footprints AS
SELECT stem_key, website, home, territory, count(*) AS n FROM rivals WHERE territory IS NOT NULL GROUP BY ALL;

-- Two domains are one chain's if several records give both, if they are spread over the map alike, or
-- if they show its name in two countries.
CREATE TEMP TABLE twins AS
WITH given_together AS (
    SELECT stem_key, website, home FROM rivals
    SEMI JOIN (SELECT website AS home, rec FROM rivals) USING (home, rec)
    GROUP BY ALL HAVING count(DISTINCT rec) >= $several
), shown AS (
    SELECT stem_key, website, home, list(DISTINCT nation) AS nations FROM rivals WHERE fits GROUP BY ALL
), national AS (
    SELECT stem_key, website, home FROM shown
    JOIN (SELECT stem_key, nations AS home_nations FROM shown WHERE website = home) USING (stem_key)
    WHERE NOT list_has_any(nations, home_nations)
), spread AS (
    SELECT stem_key, website, sum(n) AS total, agreement(n) AS crowding FROM footprints GROUP BY ALL
), meetings AS (
    SELECT stem_key, website, home, sum(n * at_home) AS met
    FROM footprints
    JOIN (SELECT stem_key, website AS home, territory, n AS at_home FROM footprints)
        USING (stem_key, home, territory)
    GROUP BY ALL HAVING count(*) >= $several
), spread_alike AS (
    SELECT stem_key, website, home FROM meetings JOIN spread USING (stem_key, website)
    JOIN (SELECT stem_key, website AS home, total AS home_total, crowding AS home_crowding FROM spread)
        USING (stem_key, home)
    WHERE met * 2 >= total * home_total * greatest(crowding, home_crowding)
)
FROM (FROM given_together UNION FROM spread_alike UNION FROM national) WHERE website <> home;

-- A domain is wrong in a territory that a namesake dominates, if it has a stronghold of its own and
-- is here only in traces, or on records with the namesake's phone. And a namesake's phone is wrong
-- on a record whose domain and territory both speak against it.
CREATE TEMP TABLE outposts AS
WITH leaders AS (
    SELECT stem_key, territory, arg_max(website, n) AS leader, max(n) AS n
    FROM footprints ANTI JOIN twins USING (stem_key, website) GROUP BY ALL
    HAVING max(n) >= $several AND max(n) > $most * sum(n)
), strongholds AS (
    SELECT stem_key, leader AS website, max(n) AS stronghold FROM leaders GROUP BY stem_key, leader
    QUALIFY count(*) OVER (PARTITION BY stem_key) > 1
), placed AS MATERIALIZED (
    SELECT rec, domain, website, stem_key, territory, leader, phone,
           footprints.n <= $rare * stronghold AS in_traces
    FROM rivals JOIN strongholds USING (stem_key, website) JOIN leaders USING (stem_key, territory)
    JOIN footprints USING (stem_key, territory, website) LEFT JOIN phone_holders USING (rec)
), hotlines AS (
    SELECT stem_key, phone, arg_max(website, n) AS owner
    FROM (SELECT stem_key, phone, website, count(*) AS n FROM placed WHERE website = leader GROUP BY ALL)
    GROUP BY ALL HAVING max(n) > $most * sum(n)
), abroad AS (
    SELECT *, bool_or(owner = leader) OVER (PARTITION BY stem_key, territory, website) AS betrayed
    FROM placed LEFT JOIN hotlines USING (stem_key, phone) WHERE website <> leader
)
SELECT rec, domain AS value_key FROM abroad WHERE in_traces OR betrayed
GROUP BY ALL HAVING NOT bool_or(coalesce(owner = website, false))
UNION
SELECT rec, phone FROM placed JOIN hotlines USING (stem_key, phone) WHERE website = leader AND owner <> website;
