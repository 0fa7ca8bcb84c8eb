SELECT
    (SELECT count(*) FROM groups) AS records,
    count(*) AS "records in groups",
    count(DISTINCT group_id) AS groups,
    coalesce(max(group_size), 0) AS "largest group",
    count(*) FILTER (role = 'core') AS "core records",
    count(*) FILTER (role = 'satellite') AS satellites,
    (SELECT count(*) FROM suspect_values) AS "suspect values"
FROM groups WHERE group_id NOT NULL;
