-- The groups by their sites, as both the queue and the page see them. Under the preset `companies`
-- a site is the rows of one name, and it weighs as much as it has rows.
CREATE TEMP TABLE repeats AS
SELECT lead_id AS record_id, count(*) AS copies FROM copies GROUP BY lead_id;

CREATE TEMP VIEW all_sites AS
SELECT *, 1 + coalesce(copies, 0) AS size, if(getvariable('by_rows'), size, 1) AS weight,
       record_id IN (SELECT record_id FROM fix_effects) AS is_fixed
FROM (SELECT * EXCLUDE (group_size) FROM faceted ANTI JOIN copies USING (record_id))
LEFT JOIN repeats USING (record_id);

CREATE TEMP TABLE sites AS
SELECT record_id, group_id, group_name, category, region, similarity, size, weight, is_fixed,
       confidence, latitude, longitude, brand_id, parent_id
FROM (FROM all_sites WHERE group_id NOT NULL) LEFT JOIN details USING (record_id);

CREATE TEMP TABLE all_groups AS
SELECT group_id, any_value(group_name) AS name, sum(size) AS size, count(*) AS sites,
       sum(weight) AS weight,
       if(count(*) > 1, round(avg(confidence::DECIMAL(12, 4)), 3), NULL) AS confidence,
       -- A few members may have a known brand that the group did not take.
       if(count(brand_id) = count(*) AND min(brand_id) = max(brand_id), min(brand_id), NULL) AS brand_id,
       if(count(parent_id) = count(*) AND min(parent_id) = max(parent_id), min(parent_id), NULL) AS parent_id,
       row_number() OVER (ORDER BY sum(weight) DESC, group_id) AS place
FROM sites GROUP BY group_id;
