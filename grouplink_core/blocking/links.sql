CREATE TEMP TABLE links AS
WITH of_companies AS MATERIALIZED (
    SELECT rec, kind FROM evidence WHERE kind IN ('spelling', 'company id')
), held AS (
    -- A core is never divided, so a record with a company id is left for clustering to place.
    SELECT rec, clique AS link, rec NOT IN (SELECT rec FROM of_companies WHERE kind = 'company id') AS is_clique,
           key_of_value(kind, value) AS value, verdict = 'owned' AS vouches,
           if(EXISTS (FROM of_companies), max(coalesce(chance, 1)), NULL) AS chance
    FROM evidence WHERE clique IS NOT NULL GROUP BY rec, clique, kind, value, verdict
    UNION ALL
    SELECT rec, key, false, value, false, NULL FROM name_keys
)
SELECT * FROM held SEMI JOIN (SELECT link FROM held GROUP BY link HAVING count(*) > 1) USING (link);

CREATE TEMP TABLE anchors AS SELECT rec, min(link) AS anchor FROM links GROUP BY rec;

-- A record ties its links together. Many records tie the same two, so this graph is small.
CREATE TEMP TABLE ties AS
SELECT DISTINCT anchor, link FROM links JOIN anchors USING (rec) WHERE link <> anchor;
