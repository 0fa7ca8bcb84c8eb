-- The groups and the lone records whose name has the words that were asked for, the closest first.
WITH wanted AS (
    -- A script with no spaces has no word that a match could begin or end with.
    SELECT if(regexp_matches(plain($query), '[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Thai}]'),
              plain($query), ' ' || plain($query) || ' ') AS words
), found AS (
    SELECT record_id, group_id, role, plain(cell0) = plain($query) AS is_whole,
           contains(' ' || plain(cell0) || ' ', words) AS has_name
    FROM groups ANTI JOIN copies USING (record_id), wanted
    WHERE has_name OR group_id = $query OR contains(' ' || plain(group_name) || ' ', words)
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
