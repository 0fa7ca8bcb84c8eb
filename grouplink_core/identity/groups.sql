-- Writes one row for every record. A record that only a fix holds in its group is certain.
INSERT INTO groups BY NAME
WITH grouped AS (
    SELECT members.*, headings.* EXCLUDE (key),
        if(similarity IS NULL, 1, coalesce(confidence, similarity)) AS confidence
    FROM members JOIN headings USING (key) JOIN exported USING (rec, key)
    LEFT JOIN confidences USING (site, key)
)
SELECT rec, record_id, group_id, group_name, coalesce(size, 1) AS group_size,
    coalesce(role, 'alone') AS role, similarity, confidence, coalesce(sites, 1) AS group_sites
FROM records LEFT JOIN grouped USING (rec);
