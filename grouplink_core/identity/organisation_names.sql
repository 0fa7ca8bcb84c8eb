-- The name of each group of people in `exported`: their organisation, and never the whole line.
CREATE OR REPLACE TEMP TABLE group_names AS
WITH sizes AS (
    SELECT key, count(*) AS size FROM exported GROUP BY key
), owned AS (
    SELECT key, kind, value, count(*) AS holders
    FROM evidence JOIN exported USING (rec) WHERE verdict = 'owned' GROUP BY ALL
), labels AS MATERIALIZED (
    SELECT key, (min((-holders, value)) FILTER (kind = 'brand' AND 3 * holders >= size))[2] AS organisation,
           (min((-holders, value)) FILTER (kind = 'domain'))[2] AS domain
    FROM sizes LEFT JOIN owned USING (key) GROUP BY key
), surest AS (
    SELECT key, min((standing, position, written)) AS part
    FROM affiliation_parts JOIN exported USING (rec) SEMI JOIN (FROM labels WHERE organisation IS NULL) USING (key)
    WHERE standing NOT NULL GROUP BY key, rec
), spellings AS (
    SELECT key, part[3] AS written, min(part[1]) <= 6 AS is_whole, count(*) AS holders FROM surest GROUP BY ALL
), usual AS (
    -- Where members name only their offices, the domain says more than any one of those.
    SELECT key, min((NOT is_whole, -holders, written))[3] AS written,
           max(holders) FILTER (is_whole) >= 0.5 * sum(holders) FILTER (is_whole) AS speaks_for_all
    FROM spellings GROUP BY key
)
SELECT key, coalesce(organisation, if(speaks_for_all, written, NULL), domain, written) AS group_name
FROM labels LEFT JOIN usual USING (key);
