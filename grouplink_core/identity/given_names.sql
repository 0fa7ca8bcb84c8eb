-- A known brand's spelling outranks the name that a group's rows give it, and a `name` fix outranks
-- both. Of two such fixes for one group the later wins.
CREATE OR REPLACE TEMP TABLE group_names AS
WITH given AS (
    SELECT key, arg_max(value, fix) AS given_name
    FROM link_fixes JOIN exported USING (record_id) WHERE action = 'name' GROUP BY key
)
SELECT key, coalesce(kept_name, given_name, spelling, group_name) AS group_name
FROM group_names FULL JOIN group_brands USING (key) FULL JOIN given USING (key) FULL JOIN kept_names USING (key);
