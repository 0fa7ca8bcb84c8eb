-- Why the chief ties on the page were kept, and the names that came nearest were not.
WITH wanted AS (
    SELECT kind, value FROM ties WHERE place <= $weighed
    UNION SELECT kind, value FROM unused WHERE reason = 'unlikely'
)
SELECT json_array(kind, value, round(chance::DOUBLE, 2), reasons_for, reasons_against)
FROM tie_reasons SEMI JOIN wanted USING (kind, value) ORDER BY kind, value;
