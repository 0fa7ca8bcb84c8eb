WITH cells AS (
    SELECT "group" AS label, group_id, count(*) AS n
    FROM truth JOIN query_table($result) USING (record_id)
    WHERE "group" NOT NULL OR group_id NOT NULL
    GROUP BY ALL
),
agreements AS (
    SELECT *, if(label NOT NULL AND group_id NOT NULL, n * (n - 1), 0) AS right_pairs FROM cells
),
sides AS (
    SELECT 'found' AS side, sum(n) AS size, sum(right_pairs) AS right_pairs
    FROM agreements WHERE group_id NOT NULL GROUP BY group_id
    UNION ALL
    SELECT 'true', sum(n), sum(right_pairs)
    FROM agreements WHERE label NOT NULL GROUP BY label
),
shares AS (
    -- Decimals add up to the same sum in any order.
    SELECT side, sum(right_pairs) / sum(size * (size - 1)) AS pair,
        sum((right_pairs / (size - 1))::DECIMAL(38, 15))::DOUBLE / sum(size) AS record
    FROM sides WHERE size > 1 GROUP BY side
)
SELECT
    coalesce(max(pair) FILTER (side = 'found'), 0),
    coalesce(max(pair) FILTER (side = 'true'), 0),
    coalesce(max(record) FILTER (side = 'found'), 0),
    coalesce(max(record) FILTER (side = 'true'), 0)
FROM shares;
