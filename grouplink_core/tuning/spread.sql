-- What the cells of one column look like, and how their values spread over the true groups.

CREATE OR REPLACE TEMP TABLE shaped AS
WITH firsts AS (
    SELECT record_id, cell, lower(trim(split_part(cell, ';', 1))) AS first
    FROM column_cells WHERE trim(cell) <> ''
)
SELECT *,
    CASE WHEN regexp_full_match(first, '[^@\s]+@[^@\s]+\.\pL{2,}') THEN 'email'
         WHEN regexp_full_match(first, '(https?://)?([\pL\pN-]+\.)+\pL{2,}([/?#:].*)?') THEN 'url'
         -- Dates and coordinates are digits and signs too.
         WHEN regexp_full_match(first, '\d{4}-\d\d-\d\d|\d\d[./-]\d\d[./-]\d{4}|\d{1,3}\.\d+')
             THEN 'text'
         WHEN regexp_full_match(first, '[+(]*(\d[ ()./-]*){7,15}(\s*(x|ext\.?)\s*\d+)?') THEN 'phone'
         WHEN list_contains($countries, upper(first)) THEN 'country'
         ELSE 'text' END AS form
FROM firsts;

WITH compared AS (
    SELECT record_id,
        CASE form WHEN 'email' THEN split_part(first, '@', 2)
                  WHEN 'url' THEN regexp_extract(first, '^(?:https?://)?(?:www\.)?([^/?#:]+)', 1)
                  WHEN 'phone' THEN regexp_replace(first, '\D', '', 'g')
                  ELSE if($first_word, regexp_extract(first, '^(?:the )?(\S+)', 1), first)
        END AS value
    FROM shaped
),
labelled AS (
    SELECT if("group" IS NULL, 0, count(*) OVER (PARTITION BY "group") - 1) AS mates,
        count(*) OVER (PARTITION BY value) - 1 AS sharers,
        if("group" IS NULL, 0, count(*) OVER (PARTITION BY "group", value) - 1) AS both_ways
    FROM compared JOIN truth USING (record_id)
),
holders AS (
    SELECT count(*)::DOUBLE AS n FROM compared GROUP BY value
),
worded AS (
    -- Neither a short code such as a state's, nor a number such as an address begins with.
    FROM shaped WHERE strlen(first) > 3 AND regexp_matches(first, '^\PN*\pL\PN*(\s|$)')
),
forms AS (
    SELECT form, count(*) / sum(count(*)) OVER () AS share FROM shaped GROUP BY form
)
SELECT
    -- Many codes of states are codes of countries too, so nearly all must be.
    coalesce((SELECT min(form) FROM forms WHERE share >= if(form = 'country', 0.95, 0.7)), 'text'),
    round(coalesce(sum(both_ways) / nullif(sum(mates), 0), 0), 6),
    round(coalesce(avg(both_ways / mates) FILTER (mates > 0), 0), 6),
    round(coalesce(avg(both_ways / sharers) FILTER (sharers > 0), 0), 6),
    round(coalesce((SELECT sum(n * (n - 1)) / greatest(sum(n) * (sum(n) - 1), 1) FROM holders), 0), 6),
    (SELECT count(*) FROM shaped) / (SELECT count(*) FROM column_cells),
    (SELECT count(DISTINCT first) FROM worded) / (SELECT count(*) FROM column_cells)
FROM labelled;
