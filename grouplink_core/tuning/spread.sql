-- How the values of one column spread over the true groups: their agreement and their purity.
WITH compared AS (
    SELECT record_id, lower(trim(split_part(cell, ';', 1))) AS first,
        if($first_word, regexp_extract(first, '^(?:the )?(\S+)', 1), first) AS value
    FROM column_cells WHERE trim(cell) <> ''
),
labelled AS (
    SELECT if("group" IS NULL, 0, count(*) OVER (PARTITION BY "group") - 1) AS mates,
        count(*) OVER (PARTITION BY value) - 1 AS sharers,
        if("group" IS NULL, 0, count(*) OVER (PARTITION BY "group", value) - 1) AS both_ways
    FROM compared JOIN truth USING (record_id)
)
SELECT round(coalesce(avg(both_ways / mates) FILTER (mates > 0), 0), 6),
    round(coalesce(avg(both_ways / sharers) FILTER (sharers > 0), 0), 6)
FROM labelled;
