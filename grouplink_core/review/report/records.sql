-- Each record on the page. `holds` gives the places of its values among its group's.
WITH ignored AS (
    SELECT record_id, list_sort(list_distinct(list([attribute, value, reason]))) AS ignored
    FROM (SELECT record_id, attribute, value, reason FROM discarded
          UNION ALL
          SELECT record_id, attribute, value, verdict FROM evidence WHERE verdict IN ('shared', 'suspect'))
    SEMI JOIN shown USING (record_id) GROUP BY record_id
), tied AS (
    SELECT record_id, list_sort(list(place)) AS holds
    FROM held JOIN ties USING (group_id, kind, value) WHERE on_page GROUP BY record_id
), near AS (
    SELECT record_id, runner_up, runner_up_similarity FROM placements WHERE runner_up IS NOT NULL
), clipped AS (
    SELECT * REPLACE (list_transform(cells, lambda cell:
        if(length(cell) > $longest, left(cell, $longest) || '…', coalesce(cell, ''))) AS cells)
    FROM picked
)
SELECT json_array(record_id, clipped.group_id, part, clipped.similarity, cells, holds, ignored,
                  runner_up, runner_up_similarity)
FROM clipped
LEFT JOIN members USING (record_id) LEFT JOIN tied USING (record_id)
LEFT JOIN ignored USING (record_id) LEFT JOIN near USING (record_id)
ORDER BY record_id;
