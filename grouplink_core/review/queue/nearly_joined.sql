-- Ties that the run weighed and that did not join their holders. The group that has most of a tie
-- is its home, and each other group with the tie, or all the lone sites with it, may belong there.
CREATE TEMP TABLE holders AS
WITH weighed AS NOT MATERIALIZED (
    -- A name in one area and the same name everywhere are one tie. A value that links only where
    -- names agree is one tie for each name.
    SELECT *, verdict IN ('owned', 'named') AS is_kept,
           CASE WHEN contains(kind, 'brand') THEN 'brand' WHEN verdict = 'named' THEN clique::VARCHAR
                ELSE kind END AS family
    FROM evidence WHERE verdict <> 'shared' AND family NOT NULL
), divided AS (
    SELECT family, value FROM weighed
    GROUP BY ALL HAVING min(coalesce(group_id, record_id)) < max(coalesce(group_id, record_id))
), ties AS (
    SELECT record_id, family, value, min((attribute, kind)) AS tie, bool_or(is_kept) AS is_kept,
           -- A tie that was kept and yet did not join its holders has at best even odds.
           max(if(is_kept, coalesce(chance, 1) / 2, coalesce(chance, $unweighed))) AS chance
    FROM weighed SEMI JOIN divided USING (family, value) GROUP BY ALL
)
SELECT ties.*, group_id, weight, is_fixed FROM ties JOIN all_sites USING (record_id)
WHERE group_id NOT NULL OR NOT is_fixed;

WITH sides AS (
    SELECT family, value, group_id, min(tie) AS tie, bool_or(is_kept) AS is_kept,
           sum(holders.weight) AS held, any_value(all_groups.weight) AS whole,
           sum(holders.weight * chance::DECIMAL(12, 4)) / held AS chance,
           bool_or(is_fixed) AS is_fixed,
           -- A near spelling is on one name of each company, and speaks for the whole of both.
           coalesce(2 * held >= whole OR family = 'spelling' AND whole NOT NULL, false) AS is_whole
    FROM holders LEFT JOIN all_groups USING (group_id) GROUP BY family, value, group_id
), homes AS (
    SELECT family, value, arg_max(group_id, (if(family = 'spelling', whole, held), group_id)) AS home
    FROM sides WHERE group_id NOT NULL AND (is_whole OR is_kept) GROUP BY ALL
), asked AS (
    SELECT sides.*, home, least(if(is_whole, whole, held), if(is_whole, all_groups.weight, held)) AS moves
    FROM sides LEFT JOIN homes USING (family, value) LEFT JOIN all_groups ON all_groups.group_id = home
    WHERE chance >= $least AND NOT is_fixed
      AND if(home IS NULL, sides.group_id IS NULL AND held > 1, home IS DISTINCT FROM sides.group_id)
    ORDER BY chance * moves DESC, family, value, sides.group_id LIMIT $most
)
SELECT chance, moves, [asked.tie[1], asked.tie[2], value], home, group_id,
       if(is_whole, [], (SELECT list(record_id ORDER BY record_id) FROM holders
                         WHERE (holders.family, holders.value) = (asked.family, asked.value)
                           AND holders.group_id IS NOT DISTINCT FROM asked.group_id))
FROM asked;
