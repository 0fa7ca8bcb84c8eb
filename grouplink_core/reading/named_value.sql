-- The first value of a key in the text of an object: as JSON, as Python prints it, or as DuckDB does.
CREATE OR REPLACE TEMP MACRO named_value(cell, key) AS nullif(list_transform(
    [regexp_extract(cell, '\b' || key || '["'']?[:=] ?("(?:\\.|[^"\\])*"|''(?:\\.|[^''\\])*''|[^,}]*)', 1)],
    lambda found: CASE
        WHEN found[1] = '"' THEN try(found::JSON ->> '$')
        WHEN found[1] = '''' THEN replace(found[2:-2], '\''', '''')
        WHEN lower(found) NOT IN ('null', 'none') THEN found END)[1], '');
