SELECT DISTINCT attribute, kind, discarded.value, reason, column_name, value_fixes.value, place
FROM discarded LEFT JOIN value_fixes USING (fix)
WHERE discarded.record_id = $record_id
ORDER BY ALL;
