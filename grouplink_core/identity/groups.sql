-- Writes one row for every record. A record that only a fix holds in its group is certain.
-- Most records are alone, so they only pass by small tables.
-- Joined as written.
INSERT INTO groups BY NAME
WITH grouped AS (
    SELECT rec, group_id, group_name, size, sites, group_brands AS group_brand,
        if(size > 1, role, NULL) AS role,
        if(size > 1, similarity, NULL) AS similarity,
        CASE WHEN size = 1 THEN NULL WHEN exported.similarity IS NULL THEN 1
             ELSE coalesce(confidence, exported.similarity) END AS confidence
    FROM exported JOIN headings USING (key) LEFT JOIN confidences USING (site, key) LEFT JOIN group_brands USING (key)
), nameless AS (
    SELECT rec FROM cleaned_records WHERE name IS NULL
    UNION
    SELECT rec FROM records SEMI JOIN (FROM value_fixes WHERE action = 'drop') USING (record_id)
), leads AS (
    SELECT copies.rec, lead, name AS leads_name FROM written_names JOIN copies ON written_names.rec = lead
), surest_parts AS (
    -- A person goes by the organisation, and not by the whole line.
    SELECT rec AS site, min((standing, position, written))[3] AS part
    FROM affiliation_parts ANTI JOIN exported USING (rec) WHERE standing NOT NULL GROUP BY rec
)
SELECT rec, record_id, group_id,
    coalesce(group_name, given_name, CASE WHEN sites > 1 THEN NULL WHEN nameless.rec NOT NULL THEN own_brand.spelling
        ELSE coalesce(own_brand.spelling, part, tidied(if(lead IS NULL, name, leads_name))) END) AS group_name,
    coalesce(size, 1) AS group_size, coalesce(role, 'alone') AS role, similarity, confidence,
    coalesce(sites, 1) AS group_sites,
    if(group_brand.key IS NULL, own_brand.brand_id, group_brand.brand_id) AS brand_id,
    if(group_brand.key IS NULL, own_brand.parent_id, group_brand.parent_id) AS parent_id
FROM written_names LEFT JOIN nameless USING (rec) LEFT JOIN leads USING (rec)
LEFT JOIN surest_parts ON site = coalesce(lead, rec) LEFT JOIN named_sites USING (rec)
LEFT JOIN record_brands AS own_brand USING (rec) LEFT JOIN grouped USING (rec);
