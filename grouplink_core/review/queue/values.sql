-- Each suspect value with its record, and the other holder that it most likely belongs to.
WITH suspects AS (
    SELECT record_id, "column", value, suspect_values.group_id AS owner_group, groups.group_id,
           cell0 AS written, list_value(*COLUMNS('^cell')) AS cells, coalesce(lead_id, record_id) AS site
    FROM suspect_values JOIN groups USING (record_id) LEFT JOIN copies USING (record_id)
), judged AS (
    SELECT suspects.*, max(round(chance::DOUBLE, 3)) AS chance
    FROM suspects LEFT JOIN evidence
        ON (evidence.record_id, attribute, evidence.value) = (site, "column", suspects.value)
    GROUP BY ALL ORDER BY max(round(chance::DOUBLE, 3)) DESC, suspects.record_id, "column", suspects.value LIMIT $most
), owners AS (
    SELECT judged.record_id, value, arg_min(other.record_id, (verdict = 'suspect', other.record_id)) AS owner
    FROM judged JOIN evidence other USING (value)
    WHERE owner_group IS NULL AND other.record_id <> site
        AND coalesce(other.group_id <> judged.group_id, true)
    GROUP BY ALL
)
SELECT judged.record_id, judged.written, judged.group_id, coalesce(owner_group, groups.group_id), owner,
       cell0, "column", value, chance, cells
FROM judged LEFT JOIN owners USING (record_id, value)
LEFT JOIN (FROM groups SEMI JOIN owners ON owner = groups.record_id) groups ON groups.record_id = owner
ORDER BY judged.record_id, "column", value;
