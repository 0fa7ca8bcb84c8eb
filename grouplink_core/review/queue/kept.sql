-- The ties that hold the largest groups together. A site that a fix has placed is in no doubt.
CREATE TEMP TABLE kept AS
SELECT record_id, group_id, [attribute, kind, value] AS tie, clique, next_word, weight,
       coalesce(chance, similarity, 1)::DECIMAL(12, 4) AS chance,
       sum(weight) OVER (PARTITION BY group_id, clique) AS reach,
       count(*) OVER (PARTITION BY group_id, clique) AS holders
FROM evidence JOIN sites USING (record_id, group_id)
SEMI JOIN (FROM all_groups WHERE sites > 1 ORDER BY place LIMIT $most) USING (group_id)
WHERE clique NOT NULL AND NOT is_fixed QUALIFY holders > 1;

-- Each site with the tie that reaches most of its group, and the chance of its surest.
CREATE TEMP TABLE held_by AS
SELECT record_id, group_id, weight, max(chance) AS sure,
       unnest(arg_max({clique: clique, tie: tie, next_word: next_word}, (reach, chance, tie, clique)))
FROM kept GROUP BY record_id, group_id, weight;

CREATE TEMP TABLE chief_ties AS
WITH cliques AS (
    SELECT group_id, clique, min(tie) AS tie, sum(weight) AS held,
           sum(weight * sure) / held AS sure, max(weight) AS heaviest
    FROM held_by GROUP BY group_id, clique
)
FROM cliques QUALIFY row_number() OVER (PARTITION BY group_id ORDER BY held DESC, tie, clique) = 1;
