-- The table of groups. Each has all its regions and categories, the commonest first, to filter by.
WITH cells AS (
    SELECT group_id, unnest(['region', 'category']) AS facet, unnest([region, category]) AS cell
    FROM sites SEMI JOIN listed USING (group_id)
), counted AS (
    SELECT group_id, facet, trim(value) AS value, sum(holders) AS holders
    FROM (SELECT group_id, facet, unnest(split(left(cell, $longest), ';')) AS value, count(*) AS holders
          FROM cells WHERE cell NOT NULL GROUP BY group_id, facet, cell)
    WHERE trim(value) <> '' GROUP BY ALL
), described AS (
    SELECT group_id,
           list_transform(list_sort(list((-holders, value)) FILTER (facet = 'region')), lambda v: v[2]) AS regions,
           list_transform(list_sort(list((-holders, value)) FILTER (facet = 'category')), lambda v: v[2]) AS categories
    FROM counted GROUP BY group_id
)
SELECT json_array(group_id, left(name, $longest), sites, size, confidence, anchors, coalesce(regions, []),
                  coalesce(categories, []), brand_id, parent_id)
FROM listed LEFT JOIN described USING (group_id) ORDER BY place;
