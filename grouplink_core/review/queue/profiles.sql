-- What each of the largest groups and each pool is like: shares of its sites, by facet and value.
WITH members AS (
    SELECT group_id AS unit, record_id, name, category, country FROM sampled
    UNION ALL
    SELECT pattern, record_id, NULL, category, country FROM pool_members
    SEMI JOIN (SELECT pattern, unnest(records[:$sample]) AS record_id FROM pools) USING (pattern, record_id)
), described AS (
    SELECT unit, unnest(['name', 'three words', 'four words', 'category', 'country']) AS facet,
           unnest([name, opening(name, 3), opening(name, 4), category, country]) AS value
    FROM members
    UNION ALL
    SELECT unit, if(kind = 'domain', 'domain', 'brand'), value
    FROM (SELECT DISTINCT record_id, kind = 'domain' AS is_domain, if(is_domain, kind, 'brand') AS kind, value
          FROM evidence SEMI JOIN members USING (record_id)
          WHERE verdict IN ('owned', 'named') AND (kind = 'domain' OR contains(kind, 'brand')))
    JOIN members USING (record_id)
), counted AS (
    SELECT unit, facet, value, count(*) AS holders FROM described WHERE value NOT NULL
    GROUP BY unit, facet, value
    QUALIFY row_number() OVER (PARTITION BY unit, facet ORDER BY holders DESC, value) <= $values
)
SELECT unit, facet, if(facet = 'brand', plain(value), value), holders / size
FROM counted JOIN (SELECT unit, count(*) AS size FROM members GROUP BY unit) USING (unit)
WHERE holders > 1 OR facet IN ('category', 'country', 'domain')
ORDER BY unit, facet, holders DESC, value;
