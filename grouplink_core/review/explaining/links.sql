-- What holds one group together, as sets of members: its cliques, and its name keys.
WITH links AS (
    SELECT if(contains(kind, 'brand'), 'brand', 'value') AS through, clique AS link, record_id
    FROM evidence WHERE group_id = $group_id AND clique IS NOT NULL
    UNION
    SELECT 'name', link, record_id FROM name_keys WHERE group_id = $group_id
        AND record_id IN (SELECT record_id FROM placements WHERE similarity NOT NULL)
)
SELECT through, list(record_id ORDER BY record_id) AS members
FROM links GROUP BY through, link HAVING count(*) > 1
ORDER BY length(members) DESC, link;
