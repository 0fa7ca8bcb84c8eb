-- One row for each id that only one of `members_before` and `members_now` has.

CREATE OR REPLACE TEMP TABLE changes AS
WITH old AS (
    SELECT group_id AS old_group_id, min(group_name) AS old_name, count(*) AS old_size
    FROM members_before GROUP BY group_id
),
new AS (
    SELECT group_id, min(group_name) AS group_name, count(*) AS group_size
    FROM members_now GROUP BY group_id
),
overlap AS (
    SELECT earlier.group_id AS old_group_id, later.group_id, count(*) AS shared_records
    FROM continued('members_before', 'members_now') AS earlier JOIN members_now AS later USING (record_id)
    GROUP BY ALL
),
kin AS (
    -- One stray record does not relate two larger groups.
    FROM overlap JOIN old USING (old_group_id) JOIN new USING (group_id)
    WHERE shared_records > 1 OR least(old_size, group_size) <= 2
),
retired AS (
    FROM old WHERE old_group_id NOT IN (SELECT group_id FROM new)
),
issued AS (
    FROM new WHERE group_id NOT IN (SELECT old_group_id FROM old)
),
successors AS (
    FROM kin SEMI JOIN retired USING (old_group_id)
    QUALIFY row_number() OVER (PARTITION BY old_group_id ORDER BY shared_records DESC, group_id) = 1
),
origins AS (
    FROM kin SEMI JOIN issued USING (group_id) ANTI JOIN successors USING (group_id)
    QUALIFY row_number() OVER (PARTITION BY group_id ORDER BY shared_records DESC, old_group_id) = 1
),
only_heirs AS (
    SELECT group_id FROM kin SEMI JOIN issued USING (group_id) GROUP BY ALL HAVING count(*) = 1
),
listed AS (
    SELECT if(group_id IN (FROM only_heirs), 'renamed', 'merged') AS change, * FROM successors
    UNION ALL BY NAME
    SELECT 'split' AS change, * FROM origins
    UNION ALL BY NAME
    SELECT 'gone' AS change, * FROM retired ANTI JOIN kin USING (old_group_id)
    UNION ALL BY NAME
    SELECT 'new' AS change, * FROM issued ANTI JOIN kin USING (group_id)
)
SELECT change, old_group_id, group_id, coalesce(group_name, old_name) AS group_name,
    old_size, group_size, coalesce(shared_records, 0) AS shared_records
FROM listed
ORDER BY greatest(old_size, group_size) DESC, change, old_group_id, group_id;

COPY temp.changes TO $out (FORMAT parquet);

SELECT change, count(*) FROM temp.changes GROUP BY change;
