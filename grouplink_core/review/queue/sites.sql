-- The groups by their sites, as both the queue and the page see them.
CREATE TEMP TABLE sites AS
SELECT record_id, group_id, group_name, group_size, cell0 AS written, category, region, country, town,
       role, similarity, confidence, latitude, longitude, brand_id, parent_id,
       hash(record_id) AS lot  -- samples are drawn in this order
FROM (FROM faceted WHERE group_id NOT NULL) ANTI JOIN copies USING (record_id)
LEFT JOIN details USING (record_id);

CREATE TEMP TABLE all_groups AS
WITH members AS (
    -- A fix names a group by typical members, which nobody is likely to take out.
    SELECT *, 4 * (role <> 'core')::INTEGER + 2 * (record_id IN (SELECT record_id FROM suspect_values))::INTEGER
              + (written IS DISTINCT FROM group_name)::INTEGER - round(coalesce(confidence, 0)::DOUBLE, 1) * 4 AS oddness
    FROM sites
)
SELECT group_id, any_value(group_name) AS name, any_value(group_size) AS size, count(*) AS sites,
       count(*) FILTER (role = 'satellite') AS satellites,
       round(avg(confidence::DECIMAL(12, 4)), 3) AS confidence,
       -- A few members may have a known brand that the group did not take.
       if(count(brand_id) = count(*) AND min(brand_id) = max(brand_id), min(brand_id), NULL) AS brand_id,
       if(count(parent_id) = count(*) AND min(parent_id) = max(parent_id), min(parent_id), NULL) AS parent_id,
       arg_min(record_id, (oddness, record_id), 2) AS anchors,
       row_number() OVER (ORDER BY count(*) DESC, group_id) AS place
FROM members GROUP BY group_id;

-- Enough of each of the largest groups to tell what it is like.
CREATE TEMP TABLE sampled AS
SELECT * EXCLUDE (turn), plain(written) AS name FROM (
    SELECT sites.*, row_number() OVER (PARTITION BY group_id ORDER BY lot, record_id) AS turn
    FROM sites SEMI JOIN (FROM all_groups WHERE place <= $units) USING (group_id)
) WHERE turn <= greatest($sample, $all_samples // (SELECT least(count(*), $units) + 1 FROM all_groups));

CREATE TEMP MACRO opening(name, words) AS array_to_string(split(name, ' ')[:words], ' ');

CREATE TEMP MACRO is_unspaced(name) AS regexp_matches(name, '[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}ー々]$');
