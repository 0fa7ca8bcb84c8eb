-- The table of groups. Of the members that are off the page, each group has one id to be named by,
-- and the counts in each region and category.
WITH portions AS (
    SELECT group_id, region, category, count(*) AS sites, sum(size) AS size, min(record_id) AS example
    FROM sites SEMI JOIN listed USING (group_id) ANTI JOIN shown USING (record_id) GROUP BY ALL
), unseen AS (
    SELECT group_id, min(example) AS anchor,
           list(json_array(left(region, $longest), left(category, $longest), sites, size)
                ORDER BY region, category) AS portions
    FROM portions GROUP BY group_id
)
SELECT json_array(group_id, name, confidence, brand_id, parent_id, anchor, coalesce(portions, []))
FROM listed LEFT JOIN unseen USING (group_id) ORDER BY place;
