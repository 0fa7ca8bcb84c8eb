WITH binned AS (
    SELECT size, list_max(list_filter($floors, lambda floor: floor <= size)) AS floor FROM all_groups
)
SELECT floor, count(*) AS groups, sum(size) AS records FROM binned GROUP BY floor;
