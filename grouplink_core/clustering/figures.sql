WITH sizes AS (
    SELECT cluster, count(*) AS size, count(*) FILTER (role = 'satellite') AS joined
    FROM clusters
    GROUP BY cluster
)
SELECT
    count(cluster),
    coalesce(max(size) FILTER (cluster IS NOT NULL), 0),
    coalesce(sum(joined), 0),
    coalesce(sum(size) FILTER (cluster IS NULL), 0)
FROM sizes;
