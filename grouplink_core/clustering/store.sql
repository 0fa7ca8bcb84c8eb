-- Give each record of a contested block the outcome of its element.
INSERT INTO clusters
SELECT
    block, rec, cluster,
    CASE WHEN cluster IS NULL THEN 'alone' WHEN is_core THEN 'core' ELSE 'satellite' END,
    CASE WHEN cluster IS NOT NULL THEN round(least(similarity, 1), 3) END,
    runner_up,
    CASE WHEN runner_up IS NOT NULL THEN round(least(runner_up_similarity, 1), 3) END
FROM element_records JOIN outcomes USING (element);
