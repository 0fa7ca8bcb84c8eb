WITH binned AS (
    SELECT sites, list_max(list_filter($floors, lambda floor: floor <= greatest(sites, 2))) AS floor FROM all_groups
)
SELECT floor, count(*) AS groups, sum(sites) AS sites FROM binned GROUP BY floor;
