WITH sizes AS (
    SELECT cluster, count(*) AS size, count(*) FILTER (role = 'satellite') AS joined
    FROM clusters
    GROUP BY cluster
)
SELECT
    count(cluster) AS clusters,
    coalesce(max(size) FILTER (cluster IS NOT NULL), 0) AS "largest cluster",
    coalesce(sum(joined), 0) AS "satellites that joined",
    coalesce(sum(size) FILTER (cluster IS NULL), 0) AS "satellites left alone"
FROM sizes;
