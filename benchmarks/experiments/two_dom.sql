-- TwoDom: records are adjacent if their names agree and they share two values.
INSERT INTO v_cliques
WITH cliques AS (
    FROM block_links WHERE is_clique
)
SELECT DISTINCT a.block, hash([a.link, b.link]) AS clique, rec
FROM cliques AS a JOIN cliques AS b USING (rec)
WHERE a.value < b.value
QUALIFY count(*) OVER (PARTITION BY a.link, b.link) > 1;
