-- Replaces the touched records of `members` with their groups after the link fixes.

DELETE FROM members WHERE rec IN (SELECT rec FROM touched);

INSERT INTO members
WITH regrouped AS (
    SELECT
        unnest($recs::BIGINT[]) AS rec,
        unnest($numbers::BIGINT[]) AS number,
        unnest($held::BOOLEAN[]) AS held_by_fix
)
-- A negative key is no cluster's.
SELECT rec, -1 - number, if(held_by_fix, 'satellite', role), if(held_by_fix, NULL, similarity)
FROM regrouped LEFT JOIN (FROM clusters SEMI JOIN touched USING (rec)) USING (rec);

INSERT INTO fix_effects
SELECT
    unnest($affected::BIGINT[]),
    unnest($fixes::INTEGER[]),
    unnest($effects::VARCHAR[]),
    unnest($vias::BIGINT[]);
