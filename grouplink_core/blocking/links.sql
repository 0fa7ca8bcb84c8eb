CREATE TEMP TABLE links AS
WITH held AS (
    SELECT DISTINCT rec, clique AS link, true AS is_clique, key_of_value(kind, value) AS value,
           verdict = 'owned' AS vouches
    FROM evidence WHERE clique IS NOT NULL
    UNION ALL
    SELECT rec, key, false, value, false FROM name_keys
)
SELECT * FROM held SEMI JOIN (SELECT link FROM held GROUP BY link HAVING count(*) > 1) USING (link);

CREATE TEMP TABLE anchors AS SELECT rec, min(link) AS anchor FROM links GROUP BY rec;

-- A record ties its links together. Many records tie the same two, so this graph is small.
CREATE TEMP TABLE ties AS
SELECT DISTINCT anchor, link FROM links JOIN anchors USING (rec) WHERE link <> anchor;
