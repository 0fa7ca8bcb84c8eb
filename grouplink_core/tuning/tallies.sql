-- What each true group, and each record known to be alone, adds to the record scores of `found`.

WITH sizes AS (
    SELECT group_id, count(*) AS size FROM found WHERE group_id NOT NULL GROUP BY group_id
),
cells AS (
    SELECT unit, group_id,
        count(*) AS n, if(group_id IS NULL, 0, count(*) * (count(*) - 1)) AS right_pairs
    FROM units JOIN found USING (record_id)
    GROUP BY unit, group_id
),
placed AS (
    SELECT *,
        sum(n) OVER (PARTITION BY unit) AS true_size,
        if(group_id IS NULL, 1, sum(n) OVER (PARTITION BY group_id)) AS labelled_size
    FROM cells LEFT JOIN sizes USING (group_id)
)
SELECT
    if(true_size > 1, true_size, 0)::DOUBLE AS with_true_mates,
    (sum(right_pairs) / greatest(true_size - 1, 1))::DOUBLE AS recalled,
    coalesce(sum(n) FILTER (labelled_size > 1), 0)::DOUBLE AS with_labelled_mates,
    sum((right_pairs / greatest(labelled_size - 1, 1))::DECIMAL(38, 15))::DOUBLE AS right_of_labelled,
    coalesce(sum(n) FILTER (size > 1), 0)::DOUBLE AS with_mates,
    sum((right_pairs / greatest(size - 1, 1))::DECIMAL(38, 15))::DOUBLE AS right_of_all
FROM placed
GROUP BY unit, true_size
ORDER BY unit;
