WITH ignored AS (
    SELECT record_id, list(DISTINCT [attribute, value, reason] ORDER BY [attribute, value, reason]) AS ignored
    FROM (SELECT record_id, attribute, value, reason FROM discarded
          UNION ALL
          SELECT record_id, attribute, value, verdict FROM evidence WHERE verdict IN ('shared', 'suspect'))
    SEMI JOIN shown USING (record_id) GROUP BY record_id
), near AS (
    SELECT record_id, runner_up, runner_up_similarity FROM placements SEMI JOIN shown USING (record_id)
)
SELECT record_id, picked.group_id, part, picked.similarity, cells, runner_up, runner_up_similarity, ignored
FROM (FROM groups SEMI JOIN shown USING (record_id)) picked
LEFT JOIN members USING (record_id) LEFT JOIN near USING (record_id) LEFT JOIN ignored USING (record_id)
ORDER BY record_id;
