-- Why the chief ties on the page were kept, and those that came nearest were not.
WITH wanted AS (
    SELECT kind, value FROM ties WHERE place <= $weighed
    UNION SELECT kind, value FROM unused WHERE reason = 'unlikely' AND kind <> 'spelling'  -- nearly every name has one
    UNION SELECT kind, value FROM tie_reasons WHERE value IN (SELECT unnest($asked_values::JSON::VARCHAR[]))
)
SELECT json_array(kind, value, round(chance::DOUBLE, 2), reasons_for, reasons_against)
FROM tie_reasons SEMI JOIN wanted USING (kind, value) ORDER BY kind, value;
