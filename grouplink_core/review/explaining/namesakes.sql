-- The group with most members of a name. Counting first tidies each spelling only once.
WITH spellings AS (
    SELECT group_id, cell0 AS name, count(*) AS members
    FROM groups WHERE group_id IS NOT NULL AND group_id IS DISTINCT FROM $own GROUP BY ALL
), counted AS (
    SELECT group_id, sum(if(plain(name) = plain($name), members, 0)) AS namesakes
    FROM spellings GROUP BY ALL
)
SELECT group_id FROM counted WHERE namesakes > 0
ORDER BY namesakes DESC, group_id LIMIT 1;
