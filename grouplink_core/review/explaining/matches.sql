-- The groups and the lone records whose name has the words that were asked for, the closest first.
WITH wanted AS (
    -- A long word may be the start of a longer one. A script with no spaces has no words at all.
    SELECT plain($query) AS name, CASE
        WHEN regexp_matches(name, '[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Thai}]') THEN name
        WHEN regexp_matches(name, '^.{3,}\pL$') THEN ' ' || name
        ELSE ' ' || name || ' ' END AS words
), named AS (
    SELECT record_id, group_id, role, plain(cell0) AS own FROM groups ANTI JOIN copies USING (record_id)
), named_groups AS (
    SELECT group_id FROM (SELECT DISTINCT group_id, group_name FROM groups), wanted
    WHERE group_id = $query OR contains(' ' || plain(group_name) || ' ', words)
), found AS (
    SELECT record_id, group_id, role, replace(own, ' ', '') = replace(name, ' ', '') AS is_whole,
           coalesce(is_whole OR contains(' ' || own || ' ', words), false) AS has_name
    FROM named, wanted WHERE has_name OR group_id IN (FROM named_groups)
), sides AS (
    SELECT group_id, count(*) FILTER (has_name) AS matching, bool_or(is_whole) AS is_whole,
           arg_min(record_id, (NOT has_name, role <> 'core', record_id)) AS example
    FROM found GROUP BY group_id, if(group_id IS NULL, record_id, NULL)
)
SELECT group_id, matching, example, count(*) OVER (PARTITION BY group_id IS NULL)
FROM sides
QUALIFY row_number() OVER (
    PARTITION BY group_id IS NULL ORDER BY matching DESC, is_whole DESC, example) <= $most
ORDER BY matching DESC, is_whole DESC, example;
