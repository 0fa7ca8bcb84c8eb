-- Replaces the touched records of `members` with their groups after the link fixes.

CREATE OR REPLACE TEMP TABLE before_fixes AS FROM members SEMI JOIN touched USING (rec);

DELETE FROM members WHERE rec IN (SELECT rec FROM touched);

INSERT INTO members BY NAME
WITH regrouped AS (
    SELECT cells[1] AS rec, cells[2] AS number, cells[3] = 1 AS held_by_fix
    FROM unnest($grouped::JSON::BIGINT[][]) AS given(cells)
)
-- A negative key is no cluster's.
SELECT rec, -1 - number AS key,
    if(held_by_fix, 'satellite', role) AS role, if(held_by_fix, NULL, similarity) AS similarity
FROM regrouped LEFT JOIN before_fixes USING (rec);

INSERT INTO fix_effects SELECT cells[1], cells[2], 'parted' FROM unnest($parted::JSON::BIGINT[][]) AS given(cells);
