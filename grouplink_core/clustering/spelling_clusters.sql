-- Give each record of `spelling_blocks` the cluster that its element ended in. The similarity that
-- is shown is the mean chance of an element's ties to a cluster.
INSERT INTO clusters
WITH placed AS MATERIALIZED (
    SELECT *, CASE WHEN count(*) OVER cluster > 1 THEN min(tie) OVER cluster END AS cluster
    FROM spelling_elements LEFT JOIN homes USING (element) WINDOW cluster AS (PARTITION BY coalesce(home, element))
), elements AS MATERIALIZED (
    SELECT DISTINCT element, cluster FROM placed
), means AS (
    SELECT own.element, theirs.cluster, own.cluster IS NOT DISTINCT FROM theirs.cluster AS is_own,
           round(sum(thousandths) / sum(number) / 1000, 3) AS mean
    FROM spelling_ties JOIN elements own USING (element) JOIN elements theirs ON theirs.element = other
    WHERE theirs.cluster NOT NULL GROUP BY ALL
), standings AS (
    SELECT element, max(mean) FILTER (is_own) AS own, max((mean, cluster)) FILTER (NOT is_own) AS next FROM means GROUP BY element
)
SELECT block, rec, cluster, CASE WHEN cluster IS NULL THEN 'alone' WHEN is_core THEN 'core' ELSE 'satellite' END,
       CASE WHEN is_core THEN 1 ELSE own END, next[2], next[1]
FROM placed LEFT JOIN standings USING (element);
