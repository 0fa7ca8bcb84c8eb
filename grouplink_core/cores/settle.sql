-- Each clique follows the largest clique with which it shares more than k records, or else itself.
-- If no node ties a leader's followers to another's, they are a whole component and one v-union,
-- and so a core. That covers a lone clique, and a brand with its domains and phones.
CREATE TEMP TABLE verdicts AS
WITH entries AS MATERIALIZED (
    SELECT node, weight, unnest(cliques) AS clique FROM simplified_index
),
shared AS MATERIALIZED (
    SELECT a.clique, b.clique AS other, sum(a.weight) AS records
    FROM entries AS a JOIN entries AS b USING (node)
    GROUP BY ALL
),
leaders AS (
    SELECT shared.clique, arg_max(shared.other, (size.records, shared.other)) AS leader
    FROM shared
    JOIN shared AS size ON size.clique = shared.other AND size.other = shared.other
    WHERE shared.records > $k OR shared.clique = shared.other
    GROUP BY shared.clique
),
followers AS MATERIALIZED (
    SELECT DISTINCT node, leader FROM entries JOIN leaders USING (clique)
),
torn AS (
    SELECT node FROM followers GROUP BY node HAVING count(*) > 1
),
components AS (
    SELECT leader, CASE WHEN count(torn.node) = 0 THEN min(followers.node) END AS core
    FROM followers LEFT JOIN torn USING (node)
    GROUP BY leader
)
SELECT DISTINCT node, core FROM followers JOIN components USING (leader);

SELECT block, node, weight, cliques
FROM simplified_index SEMI JOIN (FROM verdicts WHERE core IS NULL) USING (node)
ORDER BY block;
