INSERT INTO evidence
WITH judged AS (
    SELECT held.*, name_class, coalesce(verdict, if(kind = 'domain' AND NOT coalesce(service, false), 'owned', 'named')) AS verdict
    FROM held LEFT JOIN (SELECT rec, value_key, max(verdict) AS verdict FROM rejected GROUP BY ALL) USING (rec, value_key)
    LEFT JOIN domains USING (value_key)
    LEFT JOIN compared_names USING (rec, value_key)
    LEFT JOIN name_classes USING (value_key, compared)
)
SELECT rec, attribute, kind, value, verdict,
       CASE WHEN verdict = 'owned' THEN hash(value_key, common)
            WHEN verdict = 'named' AND name_class IS NOT NULL THEN hash(value_key, name_class, common) END
FROM judged;
