-- A record that holds a value whose home is another group. Either the run published it as
-- suspect, or it is in a clique of which that group has the most.
CREATE TEMP TABLE crossings AS
WITH shares AS (
    SELECT clique, group_id, count(*) AS holders FROM evidence
    WHERE clique IS NOT NULL AND group_id IS NOT NULL GROUP BY ALL
), homes AS (
    SELECT clique, arg_max(group_id, (holders, group_id)) AS home FROM shares
    GROUP BY clique HAVING count(*) > 1
), strays AS (
    SELECT record_id, attribute, value, home, false AS suspect
    FROM evidence JOIN homes USING (clique) WHERE group_id <> home
    UNION ALL
    SELECT coalesce(lead_id, record_id), "column", value, group_id, true
    FROM suspect_values LEFT JOIN copies USING (record_id)
)
SELECT record_id, group_id, min(attribute) AS attribute, min(kind) AS kind, value, max(home) AS home, bool_or(suspect) AS suspect
FROM strays JOIN evidence USING (record_id, attribute, value)
WHERE home IS NULL OR home IS DISTINCT FROM group_id
GROUP BY record_id, group_id, value;
