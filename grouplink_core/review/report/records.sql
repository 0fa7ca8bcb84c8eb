-- Each record on the page. `holds` gives the places of its values among its group's.
WITH ignored AS (
    SELECT record_id, list_sort(list([attribute, kind, value, reason])) AS ignored FROM unused GROUP BY ALL
), tied AS (
    SELECT record_id, list_sort(list(place)) AS holds
    FROM held JOIN ties USING (group_id, kind, value) WHERE on_page GROUP BY record_id
), repeated AS (
    SELECT lead_id AS record_id, {count: count(*), ids: min(copies.record_id, $copies)} AS repeats
    FROM copies SEMI JOIN shown ON shown.record_id = lead_id GROUP BY lead_id
), clipped AS (
    SELECT * REPLACE (list_transform(cells, lambda cell, place: CASE
        WHEN list_contains($unshown::INTEGER[], place - 1) THEN ''
        WHEN length(cell) > $longest THEN left(cell, $longest) || '…'
        ELSE coalesce(cell, '') END) AS cells)
    FROM picked
)
SELECT json_array(record_id, clipped.group_id, part, similarity, cells, holds, ignored, runner_up,
                  runner_up_similarity, round(confidence::DOUBLE, 2),
                  spot(details.latitude, details.longitude), brand_id, repeats, lead_id)
FROM clipped
LEFT JOIN (SELECT record_id, part FROM members) USING (record_id) LEFT JOIN tied USING (record_id)
LEFT JOIN ignored USING (record_id) LEFT JOIN near USING (record_id)
LEFT JOIN details USING (record_id) LEFT JOIN repeated USING (record_id) LEFT JOIN copies USING (record_id)
ORDER BY record_id;
