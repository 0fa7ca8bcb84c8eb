-- What holds one group together, as sets of members: its cliques, and its name keys.
-- A name key holds only those that clustering put together: across clusters it was not enough.
WITH links AS (
    SELECT if(is_name(kind), 'brand', 'value') AS through, clique AS link, NULL AS cluster, record_id
    FROM evidence WHERE group_id = $group_id AND clique IS NOT NULL
    UNION
    SELECT 'name', link, cluster, record_id FROM name_keys JOIN placements USING (record_id, group_id)
    WHERE group_id = $group_id AND cluster NOT NULL
)
SELECT through, list(record_id ORDER BY record_id) AS members
FROM links GROUP BY through, link, cluster HAVING count(*) > 1
ORDER BY length(members) DESC, link, cluster;
