-- Writes one row for every record. A record that only a fix holds in its group is certain.
-- Joined as written.
INSERT INTO groups BY NAME
WITH grouped AS (
    SELECT rec, key, group_id, group_name, size, sites,
        if(size > 1, role, NULL) AS role,
        if(size > 1, similarity, NULL) AS similarity,
        CASE WHEN size = 1 THEN NULL WHEN members.similarity IS NULL THEN 1
             ELSE coalesce(confidence, members.similarity) END AS confidence
    FROM members JOIN headings USING (key) JOIN exported USING (rec, key)
    LEFT JOIN confidences USING (site, key)
), unnamed AS (
    SELECT rec, coalesce(lead, rec) AS site
    FROM cleaned_records ANTI JOIN (FROM grouped WHERE group_name NOT NULL) USING (rec)
    LEFT JOIN copies USING (rec) WHERE name NOT NULL
), surest_parts AS (
    -- A person goes by the organisation, and not by the whole line.
    SELECT rec AS site, min((standing, position, written))[3] AS part
    FROM affiliation_parts SEMI JOIN unnamed USING (rec) WHERE standing NOT NULL GROUP BY rec
), own AS (
    SELECT unnamed.rec, coalesce(part, tidied(name)) AS own_name
    FROM unnamed JOIN written_names ON written_names.rec = site LEFT JOIN surest_parts USING (site)
)
SELECT rec, record_id, group_id,
    coalesce(group_name, given_name, if(coalesce(sites, 1) = 1, coalesce(own_brand.spelling, own_name), NULL)) AS group_name,
    coalesce(size, 1) AS group_size, coalesce(role, 'alone') AS role, similarity, confidence,
    coalesce(sites, 1) AS group_sites,
    if(group_brands.key IS NULL, own_brand.brand_id, group_brands.brand_id) AS brand_id,
    if(group_brands.key IS NULL, own_brand.parent_id, group_brands.parent_id) AS parent_id
FROM records LEFT JOIN grouped USING (rec) LEFT JOIN own USING (rec) LEFT JOIN named_sites USING (rec)
LEFT JOIN record_brands AS own_brand USING (rec) LEFT JOIN group_brands USING (key);
