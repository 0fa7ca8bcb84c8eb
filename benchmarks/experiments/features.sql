-- Each record as a bag of words and values, for the baselines that know no attribute roles.
WITH held AS (
    SELECT rec, 'word:' || unnest(string_split(name, ' ')) AS feature FROM cleaned_records
    UNION
    SELECT rec, kind || ':' || value FROM cleaned_values WHERE discarded IS NULL
    UNION
    SELECT rec, unnest(traits) FROM blocks
)
SELECT tie, list(feature) FROM held JOIN blocks USING (rec) GROUP BY tie;
