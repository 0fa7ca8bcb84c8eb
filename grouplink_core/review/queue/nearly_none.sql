-- Groups that rest mostly on one doubtful tie, or are likelier wrong than right. Each comes with its
-- parts by the word that follows the brand: "Papa" into "Papa John's" and "Papa Murphy's".
WITH parts AS (
    SELECT group_id, list(record_id ORDER BY record_id) AS records, sum(weight) AS held, next_word
    FROM held_by SEMI JOIN chief_ties USING (group_id, clique) WHERE next_word NOT NULL
    GROUP BY group_id, next_word HAVING held > 1
    QUALIFY row_number() OVER (PARTITION BY group_id ORDER BY held DESC, next_word) <= $parts
), divisions AS (
    -- A true brand is followed by many words, such as towns, that each have few of its sites.
    SELECT group_id, list(records ORDER BY held DESC, next_word) AS parts
    FROM parts JOIN all_groups USING (group_id)
    GROUP BY group_id, weight HAVING count(*) > 1 AND 2 * sum(held) > weight
)
-- Of a company, the commonest name would stay where it is.
SELECT 1 - confidence, least(held, 2 * (held - heaviest)), tie, group_id, coalesce(parts, [])
FROM chief_ties JOIN all_groups USING (group_id) LEFT JOIN divisions USING (group_id)
WHERE 1 - confidence >= if(brand_id IS NULL, $least, $least_known) AND held > heaviest
  AND (2 * held > weight OR confidence < 0.5);
