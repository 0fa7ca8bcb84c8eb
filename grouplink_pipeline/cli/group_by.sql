-- The groups that a GROUP BY on the demo's rows gives, or Grouplink's own.
CREATE OR REPLACE TABLE candidate AS
SELECT record_id, CASE $key
    WHEN 'name' THEN lower(trim(name))
    WHEN 'first word' THEN regexp_extract(lower(trim(name)), '^(?:the )?(\S+)', 1)
    WHEN 'phone' THEN nullif(right(regexp_replace(phone, '\D', '', 'g'), 10), '')
    ELSE group_id
END AS group_id
FROM listings;

-- Its worst merge and its worst split. The rows of one site are one business.
WITH cells AS (
    SELECT candidate.group_id, "group" AS chain, coalesce("group", site_id) AS business, record_id
    FROM candidate JOIN truth USING (record_id) JOIN listings USING (record_id)
),
merge AS (
    SELECT count(DISTINCT business) AS businesses, group_id FROM cells
    WHERE group_id NOT NULL GROUP BY group_id ORDER BY businesses DESC, group_id LIMIT 1
),
split AS (
    SELECT count(DISTINCT coalesce(group_id, record_id)) AS pieces, chain FROM cells
    WHERE chain NOT NULL GROUP BY chain ORDER BY pieces DESC, chain LIMIT 1
)
SELECT businesses, group_id, pieces, chain FROM merge, split;
