-- A clique lies inside another if the two share all of its records. Only records that are in
-- several cliques are paired, and only with their own few cliques.
INSERT INTO v_cliques
WITH pairs AS (
    SELECT rec, link, chance FROM block_links WHERE is_clique AND chance NOT NULL
    QUALIFY count(*) OVER (PARTITION BY link) <= 2
),
-- A short spelling may be near thousands of others. Its likeliest few are enough to hold it in a
-- core, and clustering weighs the rest. So it does a pair whose other record has a company id.
spare AS (
    SELECT link FROM pairs
    QUALIFY row_number() OVER (PARTITION BY rec ORDER BY chance DESC, link) > $k + 2
         OR count(*) OVER (PARTITION BY link) = 1
),
members AS MATERIALIZED (
    SELECT block, link AS clique, rec FROM block_links ANTI JOIN spare USING (link) WHERE is_clique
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
