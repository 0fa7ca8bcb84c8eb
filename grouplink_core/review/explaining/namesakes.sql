-- The group with most members of a name. Counting first tidies each spelling only once.
WITH spellings AS (
    SELECT group_id, group_name, group_size, cell0 AS name, count(*) AS members
    FROM groups WHERE group_id IS NOT NULL GROUP BY ALL
), counted AS (
    SELECT group_id, group_name, group_size, sum(if(plain(name) = plain($name), members, 0)) AS namesakes
    FROM spellings GROUP BY ALL
)
SELECT group_id, group_name, group_size FROM counted WHERE namesakes > 0
ORDER BY namesakes DESC, group_id LIMIT 1;
