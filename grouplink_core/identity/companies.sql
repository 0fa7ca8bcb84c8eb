-- A company is a group even with one row. A row whose name is missing or withheld is in none,
-- unless a fix holds it there.

DELETE FROM members
WHERE similarity NOT NULL AND rec IN (SELECT rec FROM cleaned_records WHERE name IS NULL);

-- These keys lie above every cluster's.
INSERT INTO members
SELECT rec, (1::HUGEINT << 64) + coalesce(lead, rec), 'core', 1
FROM cleaned_records ANTI JOIN members USING (rec) LEFT JOIN copies USING (rec) WHERE name NOT NULL;
