-- A clique lies inside another if the two share all of its records. Only records that are in
-- several cliques are paired, and only with their own few cliques.
INSERT INTO v_cliques
WITH members AS MATERIALIZED (
    SELECT block, link AS clique, rec FROM block_links WHERE is_clique
),
sizes AS MATERIALIZED (
    SELECT clique, count(*) AS size FROM members GROUP BY clique
),
shared AS (
    SELECT a.clique, b.clique AS other, count(*) AS records
    FROM members AS a JOIN members AS b ON a.rec = b.rec AND a.clique <> b.clique
    GROUP BY ALL
),
contained AS (
    SELECT shared.clique
    FROM shared
    JOIN sizes AS own ON own.clique = shared.clique AND own.size = shared.records
    JOIN sizes AS around ON around.clique = shared.other
    WHERE around.size > own.size OR shared.other < shared.clique  -- of equal ones, the least hash
)
SELECT block, clique, rec FROM members ANTI JOIN contained USING (clique);
