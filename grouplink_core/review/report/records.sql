-- Each site on the page. `holds` gives the places of its values among its group's. A pattern fits a
-- site by any of its rows, so `others` has what its other rows say in the columns that patterns use.
WITH ignored AS (
    SELECT record_id, list_sort(list([attribute, kind, value, reason])) AS ignored FROM unused GROUP BY ALL
), tied AS (
    SELECT record_id, list_sort(list(place)) AS holds
    FROM held JOIN ties USING (group_id, kind, value) WHERE on_page GROUP BY record_id
), repeating AS (
    SELECT lead_id, record_id, list_value(*COLUMNS('^cell')) AS cells
    FROM copies SEMI JOIN shown ON shown.record_id = lead_id JOIN groups USING (record_id)
), repeated AS (
    SELECT lead_id AS record_id, count(*) AS size, min(repeating.record_id, $copies) AS ids
    FROM repeating GROUP BY lead_id
), differing AS (
    SELECT DISTINCT lead_id AS record_id, place, repeating.cells[place + 1] AS cell
    FROM repeating JOIN picked ON picked.record_id = lead_id, unnest($patterned::INTEGER[]) AS used(place)
    WHERE cell <> coalesce(picked.cells[place + 1], '')
), others AS (
    SELECT record_id, min(json_array(place, cell), 1 + $others) AS others, count(*) > $others AS is_cut
    FROM differing GROUP BY record_id
), twins AS (
    -- Under `companies` a whole name nearly always picks one site, even of those off the page.
    SELECT unnest(list(DISTINCT coalesce(lead_id, record_id))) AS record_id
    FROM groups LEFT JOIN copies USING (record_id), unnest(split(cell0, ';') || [cell0]) AS pieces(piece)
    WHERE getvariable('by_rows') GROUP BY plain(piece) HAVING count(DISTINCT coalesce(lead_id, record_id)) > 1
), clipped AS (
    SELECT * REPLACE (list_transform(cells, lambda cell, place: CASE
        WHEN list_contains($unshown::INTEGER[], place - 1) THEN ''
        WHEN length(cell) > $longest AND NOT list_contains($patterned::INTEGER[], place - 1)
            THEN left(cell, $longest) || '…'
        ELSE coalesce(cell, '') END) AS cells)
    FROM picked
)
SELECT json_array(record_id, clipped.group_id, 1 + coalesce(size, 0), cells, similarity,
                  round(confidence::DOUBLE, 2), spot(latitude, longitude), brand_id, holds, ignored,
                  runner_up, ids, others, is_cut, getvariable('by_rows') AND record_id NOT IN (FROM twins))
FROM clipped
LEFT JOIN tied USING (record_id)
LEFT JOIN ignored USING (record_id) LEFT JOIN near USING (record_id) LEFT JOIN others USING (record_id)
LEFT JOIN details USING (record_id) LEFT JOIN repeated USING (record_id)
ORDER BY record_id;
