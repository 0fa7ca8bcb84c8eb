WITH wanted AS (
    SELECT unnest($values::JSON::VARCHAR[]) AS value
), kept AS (
    SELECT kind, value, count(DISTINCT record_id) AS tied FROM evidence SEMI JOIN wanted USING (value)
    WHERE clique NOT NULL GROUP BY ALL
)
SELECT kind, value, carriers, round(chance::DOUBLE, 3), reasons_for, reasons_against, coalesce(tied, 0)
FROM tie_reasons SEMI JOIN wanted USING (value) LEFT JOIN kept USING (kind, value)
ORDER BY carriers DESC, kind, value;
