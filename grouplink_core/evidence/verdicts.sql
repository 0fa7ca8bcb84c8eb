INSERT INTO evidence
WITH judged AS (
    SELECT held.*, name_class, coalesce(verdict, if(kind = 'domain' AND NOT coalesce(service, false), 'owned', 'named')) AS verdict,
           if($premises AND domains.places = 1 AND holders <= $premises AND top_trade < traded AND (SELECT sum(top_trade - 1) / sum(traded - 1) FROM domains WHERE fitting > 1 AND places > 1 AND traded > 1) > $trade_matters, category, NULL) AS scope
    FROM held LEFT JOIN (SELECT rec, value_key, max(verdict) AS verdict FROM rejected GROUP BY ALL) USING (rec, value_key)
    LEFT JOIN domains USING (value_key)
    LEFT JOIN compared_names USING (rec, value_key)
    LEFT JOIN name_classes USING (value_key, compared)
), contested AS (
    SELECT judged.value_key, name_class FROM judged JOIN (SELECT rec, min(label) AS label FROM sites SEMI JOIN domains USING (value_key) GROUP BY ALL) USING (rec)
    WHERE verdict = 'named' AND $chains GROUP BY ALL HAVING count(DISTINCT label) > 1
)
SELECT rec, attribute, kind, value, verdict,
       CASE WHEN verdict = 'owned' THEN hash(value_key, common, scope)
            WHEN verdict = 'named' AND name_class IS NOT NULL AND (value_key, name_class) NOT IN (SELECT (value_key, name_class) FROM contested) THEN hash(value_key, name_class, common, if($premises > 0, category, NULL)) END
FROM judged;
