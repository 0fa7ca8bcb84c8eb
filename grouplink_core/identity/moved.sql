-- Puts the records of `parts` into the groups that `placed` gives them.

CREATE OR REPLACE TEMP TABLE moved AS
WITH placed AS (
    SELECT unnest($placed::JSON::STRUCT(part BIGINT, number BIGINT, fixes INT[], name VARCHAR, is_given BOOLEAN)[], max_depth := 2)
), counted AS (
    SELECT *, count(*) OVER (PARTITION BY number) AS sites,
        count(key) OVER (PARTITION BY number, key) AS old_mates
    FROM placed JOIN parts USING (part)
), spread AS (
    SELECT * EXCLUDE (recs), unnest(recs) AS rec FROM counted
), held_together AS (
    SELECT rec FROM records
    WHERE record_id IN (SELECT unnest([record_id, other_id]) FROM link_fixes WHERE action = 'together')
)
-- These keys lie below those of the other fixes.
SELECT rec, -(1::HUGEINT << 64) - number AS key, name, is_given, fixes, role, similarity,
    role IS NULL OR fixes <> [] AND sites > 1 AND old_mates < 2 AS held_by_fix,
    sites = 1 AND NOT ($singles AND (spread.key NOT NULL OR is_given))
        AND count(held_together.rec) FILTER (fixes = []) OVER (PARTITION BY number) < 2 AS is_lone
FROM spread LEFT JOIN members USING (rec) LEFT JOIN held_together USING (rec);

DELETE FROM members WHERE rec IN (SELECT rec FROM moved);

INSERT INTO members
SELECT rec, key, if(held_by_fix, 'satellite', role), if(held_by_fix, NULL, similarity)
FROM moved;

INSERT INTO kept_names
SELECT key, group_name FROM group_names UNION SELECT key, name FROM moved WHERE name NOT NULL;

INSERT INTO fix_effects
SELECT rec, fix, if(action = 'merge', 'joined', 'alone')
FROM (SELECT rec, unnest(fixes) AS fix FROM moved) JOIN moves USING (fix);
