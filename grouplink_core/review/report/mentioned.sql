-- Groups that the page names, at the end of a bridge or as a runner-up, but has no room for.
WITH mentioned AS (
    SELECT other_group AS group_id FROM bridges
    UNION SELECT unnest([group_id, runner_up]) FROM placements SEMI JOIN shown USING (record_id)
)
SELECT {id: group_id, name: name, size: size}::JSON
FROM all_groups SEMI JOIN mentioned USING (group_id) ANTI JOIN chosen USING (group_id)
ORDER BY group_id;
