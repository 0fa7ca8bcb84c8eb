-- Replaces the touched records of `members` with their groups after the link fixes.

CREATE OR REPLACE TEMP TABLE before_fixes AS FROM members SEMI JOIN touched USING (rec);

DELETE FROM members WHERE rec IN (SELECT rec FROM touched);

INSERT INTO members BY NAME
WITH regrouped AS (
    SELECT
        unnest($recs::BIGINT[]) AS rec,
        unnest($numbers::BIGINT[]) AS number,
        unnest($held::BOOLEAN[]) AS held_by_fix
)
-- A negative key is no cluster's.
SELECT * EXCLUDE (number, held_by_fix) REPLACE (
    -1 - number AS key,
    if(held_by_fix, 'satellite', role) AS role,
    if(held_by_fix, NULL, similarity) AS similarity)
FROM regrouped LEFT JOIN before_fixes USING (rec);

INSERT INTO fix_effects
SELECT
    unnest($affected::BIGINT[]),
    unnest($fixes::INTEGER[]),
    unnest($effects::VARCHAR[]),
    unnest($vias::BIGINT[]);
