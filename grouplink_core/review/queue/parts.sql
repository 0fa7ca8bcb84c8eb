-- Parts of a group that stand out. A group that is really two shows it in two ways at once: the
-- sites with one name, say, are also those of one country, or those that the run is less sure of.
CREATE TEMP TABLE found_together AS
WITH clustered AS (
    -- What a fix has joined is not offered for splitting, so only the chief cluster counts.
    SELECT sampled.*, cluster, count(*) OVER (PARTITION BY group_id, cluster) AS mates
    FROM sampled JOIN (SELECT record_id, cluster FROM placements WHERE cluster NOT NULL) USING (record_id)
)
SELECT *, count(*) OVER (PARTITION BY group_id) AS size FROM (
    FROM clustered QUALIFY rank() OVER (PARTITION BY group_id ORDER BY mates DESC, cluster) = 1
) QUALIFY size >= 4;

CREATE TEMP TABLE marks AS
WITH described AS (
    -- A branch that is named after its town would only show that the town is in its region.
    SELECT record_id, group_id, size, confidence,
           unnest(['name', 'name', 'name', 'category', 'country', 'region']) AS facet,
           unnest([opening(name, 1), opening(name, 2), opening(name, 3), category, country, region]) AS value
    FROM (SELECT * REPLACE (coalesce(nullif(trim(
              split_part(name || ' ', ' ' || split_part(plain(town), ' ', 1) || ' ', 1)), ''), name) AS name)
          FROM found_together)
    UNION ALL
    -- A chain has a domain in each country, so only what stands before the ending counts.
    SELECT record_id, found_together.group_id, size, confidence, 'domain', split_part(value, '.', 1)
    FROM found_together JOIN evidence USING (record_id) WHERE kind = 'domain' AND verdict IN ('owned', 'named')
)
SELECT *, count(*) OVER (PARTITION BY group_id, facet, value) AS holders
FROM (SELECT DISTINCT * FROM described WHERE value NOT NULL)
QUALIFY holders >= greatest(2, size / 20) AND holders <= size - 2;

WITH contrasts AS (
    SELECT group_id, one.facet, one.value, other.facet AS other_facet, other.value AS other_value,
           -- The correlation of the two marks, lowered where few sites bear it out.
           (size * count(*) - one.holders * other.holders)
           / sqrt(one.holders * (size - one.holders) * other.holders * (size - other.holders))
           * least(one.holders, size - one.holders) / (least(one.holders, size - one.holders) + 2) AS strength
    FROM marks one JOIN marks other USING (record_id, group_id, size)
    WHERE one.facet <> other.facet AND (one.facet IN ('name', 'domain') OR other.facet IN ('name', 'domain'))
    GROUP BY group_id, size, one.facet, one.value, one.holders, other.facet, other.value, other.holders
), strongest AS (
    SELECT group_id, facet, value, arg_max((strength, other_facet, other_value), (round(strength, 4), other_facet, other_value)) AS contrast
    FROM contrasts GROUP BY ALL
), parts AS (
    SELECT group_id, facet, value, holders, size, sum(confidence::DECIMAL(12, 4)) AS sure
    FROM marks WHERE facet <> 'domain' AND 2 * holders <= size GROUP BY ALL
), wholes AS (
    SELECT group_id, sum(confidence::DECIMAL(12, 4)) AS all_sure FROM found_together GROUP BY ALL
)
SELECT group_id, facet, value, holders / size, coalesce(contrast[1], 0), contrast[2], contrast[3],
       coalesce((all_sure - sure) / (size - holders) - sure / holders, 0) AS less_sure
FROM parts JOIN wholes USING (group_id) LEFT JOIN strongest USING (group_id, facet, value)
WHERE contrast[1] >= $least OR less_sure >= $least_gap
ORDER BY ALL;
