-- The merges and splits that cost the most pairs, and the labels that match no record.

WITH cells AS MATERIALIZED (
    SELECT "group" AS label, group_id, if(group_id IS NULL, NULL, min(group_name)) AS group_name, count(*) AS n,
        if("group" NOT NULL AND group_id NOT NULL, count(*) * (count(*) - 1), 0) AS right_pairs
    FROM truth JOIN groups USING (record_id)
    GROUP BY "group", group_id
),
merges AS (
    SELECT group_id, group_name, (sum(n) * (sum(n) - 1) - sum(right_pairs)) // 2 AS wrong_pairs
    FROM cells WHERE group_id NOT NULL
    GROUP BY group_id, group_name HAVING wrong_pairs > 0
    ORDER BY wrong_pairs DESC, group_id LIMIT $errors
),
splits AS (
    SELECT label, (sum(n) * (sum(n) - 1) - sum(right_pairs)) // 2 AS missed_pairs,
        list({'label': group_name, 'group_id': group_id} ORDER BY n DESC, group_id)[:$parts] AS parts
    FROM cells WHERE label NOT NULL
    GROUP BY label HAVING missed_pairs > 0
    ORDER BY missed_pairs DESC, label LIMIT $errors
),
unmatched AS (
    SELECT record_id FROM truth ANTI JOIN groups USING (record_id)
)
SELECT {
    'labelled': (SELECT coalesce(sum(n), 0) FROM cells),
    'unmatched': count(*),
    'unmatched_examples': coalesce(min(record_id, $parts), []),
    'wrong_merges': (SELECT coalesce(list(merges ORDER BY wrong_pairs DESC, group_id), []) FROM merges),
    'wrong_splits': (SELECT coalesce(list(splits ORDER BY missed_pairs DESC, label), []) FROM splits)
}
FROM unmatched;
