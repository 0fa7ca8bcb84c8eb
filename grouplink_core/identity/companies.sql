-- A company is a group even with one row. A row whose name is missing or withheld is in none,
-- unless a `together` holds it there.

DELETE FROM members WHERE rec IN (
    SELECT rec FROM records ANTI JOIN (FROM cleaned_records WHERE name NOT NULL) USING (rec)
    ANTI JOIN (SELECT unnest([record_id, other_id]) AS record_id FROM link_fixes WHERE action = 'together') USING (record_id));

-- These keys lie above every cluster's.
INSERT INTO members
SELECT rec, (1::HUGEINT << 64) + coalesce(lead, rec), 'core', 1
FROM cleaned_records ANTI JOIN members USING (rec) LEFT JOIN copies USING (rec) WHERE name NOT NULL;
