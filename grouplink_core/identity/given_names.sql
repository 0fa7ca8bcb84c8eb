-- The earlier group that each group is: the one that a `merge` calls it, or else the one that most
-- of its rows were matched to. Where a fix has parted those rows, the largest part is the heir.
CREATE OR REPLACE TEMP TABLE heirs AS
WITH claims AS (
    SELECT key, number, false AS is_called, count(*) AS votes, min(record_id) AS first_id
    FROM earlier_matches JOIN exported USING (rec) ANTI JOIN (FROM fix_effects WHERE effect = 'alone') USING (rec) GROUP BY ALL
    UNION ALL
    SELECT key, number, true, -number, ''
    FROM kept_names JOIN earlier_groups ON lower(kept_name) = lower(group_name) SEMI JOIN members USING (key)
    WHERE kept_name IN (SELECT group_name FROM link_fixes)
), wishes AS (
    FROM claims QUALIFY row_number() OVER (PARTITION BY key ORDER BY is_called DESC, votes DESC, number) = 1
)
SELECT key, group_id AS earlier_id, group_name AS earlier_name FROM wishes JOIN earlier_groups USING (number)
QUALIFY row_number() OVER (PARTITION BY number ORDER BY is_called DESC, votes DESC, first_id) = 1;

-- A fix outranks an earlier name, that a known brand's spelling, and that the name which the rows
-- give. Of two `name` fixes for one group the later wins.
CREATE OR REPLACE TEMP TABLE group_names AS
WITH given AS (
    SELECT key, arg_max(value, fix) AS given_name
    FROM link_fixes JOIN exported USING (record_id) WHERE action = 'name' GROUP BY key
)
SELECT key, coalesce(kept_name, given_name, earlier_name, spelling, group_name) AS group_name
FROM group_names FULL JOIN group_brands USING (key) FULL JOIN heirs USING (key)
FULL JOIN given USING (key) FULL JOIN kept_names USING (key);
