-- Only a value that two records hold can link or mislead. `held` has each once for a record.
CREATE TEMP TABLE held AS
WITH usable AS (
    SELECT rec, attribute, kind, value, host, hash(kind, value) AS value_key
    FROM cleaned_values WHERE discarded IS NULL
), repeated AS (
    SELECT value_key FROM usable GROUP BY value_key HAVING min(rec) < max(rec)
), once AS (
    SELECT rec, value_key, kind, value, min(attribute) AS attribute, min(host) AS host
    FROM usable SEMI JOIN repeated USING (value_key) GROUP BY ALL
)
SELECT once.*, name, stem, common, category, location
FROM once JOIN cleaned_records USING (rec);
