-- Sim: values are equal or not, so a mean above .8 over a handful of attributes needs all of them
-- to be equal. Location is left out, as in the paper.
INSERT INTO v_cliques
WITH dominant AS (
    SELECT rec, list(DISTINCT value ORDER BY value) AS held
    FROM cleaned_values WHERE discarded IS NULL GROUP BY rec
)
SELECT block, hash(link, held, category) AS clique, rec
FROM block_links JOIN dominant USING (rec) JOIN cleaned_records USING (rec)
WHERE is_clique
QUALIFY count(*) OVER (PARTITION BY link, held, category) > 1;
