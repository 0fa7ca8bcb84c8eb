-- A pool is the lone sites that fit one pattern: those of one name, or with one opening.
CREATE TEMP TABLE weighed_names AS
WITH weighed AS (
    FROM evidence WHERE verdict = 'unlikely' AND contains(kind, 'brand') AND group_id IS NULL
), nearly_brands AS (
    SELECT value, plain(value) AS name FROM (
        SELECT value FROM weighed GROUP BY value
        ORDER BY sum(chance::DECIMAL(12, 4)) DESC, value LIMIT 3 * $units)
)
SELECT record_id, name, chance FROM weighed JOIN nearly_brands USING (value);

CREATE TEMP TABLE group_names AS
SELECT plain(name) AS name FROM all_groups WHERE place <= $units
UNION SELECT plain(value) FROM (
    SELECT DISTINCT value FROM evidence SEMI JOIN sampled USING (record_id)
    WHERE verdict = 'owned' AND contains(kind, 'brand'));

CREATE TEMP TABLE openings AS
WITH nearly_brands AS (
    SELECT name FROM weighed_names GROUP BY name HAVING count(*) > 1
    ORDER BY sum(chance::DECIMAL(12, 4)) DESC, name LIMIT $units
)
SELECT name, name || if(is_unspaced(name), '*', ' *') AS pattern,
       if(is_unspaced(name), name, name || ' ') AS start,
       if(is_unspaced(name), left(name, 2), split_part(name, ' ', 1)) AS head
FROM (FROM nearly_brands UNION FROM group_names) WHERE length(name) > 1;

CREATE TEMP TABLE lone AS
WITH all_lone AS NOT MATERIALIZED (
    SELECT record_id, cell0 AS written, category, country FROM faceted WHERE group_id IS NULL
), repeated AS (
    SELECT written FROM all_lone GROUP BY written HAVING count(*) > 1
    ORDER BY count(*) DESC, written LIMIT 3 * $units
), likely AS (
    -- Making a name plain is dear, so of a great many only those are read that can fill a large pool.
    FROM all_lone
    WHERE (SELECT count(*) <= $all_lone FROM all_lone) OR written IN (FROM repeated)
        OR record_id IN (SELECT record_id FROM weighed_names)
)
SELECT *, plain(written) AS name, hash(record_id) AS lot
FROM likely ANTI JOIN copies USING (record_id)
-- Those that a fix has left alone are not asked about.
ANTI JOIN (FROM placements WHERE cluster NOT NULL AND group_id IS NULL) USING (record_id)
ANTI JOIN (FROM (FROM link_fixes UNION ALL BY NAME FROM value_fixes)
           WHERE action IN ('alone', 'drop', 'split')) USING (record_id);

CREATE TEMP TABLE pool_members AS
WITH repeated AS (
    SELECT name FROM lone WHERE name NOT NULL GROUP BY name
    HAVING count(*) > 1 OR name IN (FROM group_names) ORDER BY count(*) DESC, name LIMIT $units
), headed AS (
    SELECT *, split_part(name, ' ', 1) AS head FROM lone
    UNION ALL
    SELECT *, left(name, 2) FROM lone WHERE strlen(name) > length(name) AND left(name, 2) <> split_part(name, ' ', 1)
)
SELECT name AS pattern, name AS stem, lone.* FROM lone SEMI JOIN repeated USING (name)
UNION ALL
SELECT pattern, openings.name, headed.* EXCLUDE (head)
FROM headed JOIN openings USING (head) WHERE starts_with(headed.name || ' ', start);

CREATE TEMP TABLE pools AS
WITH chances AS (
    SELECT record_id, name AS stem, max(chance) AS chance FROM weighed_names GROUP BY ALL
), best_chances AS (
    SELECT record_id, max(chance) AS best FROM weighed_names GROUP BY ALL
), counted AS (
    SELECT pattern, stem, count(*) AS sites,
           arg_min(record_id, (name <> stem, lot, record_id), $named) AS records,
           arg_min(written, (length(name), written)) AS written,
           -- A site on which the run did not even weigh the name speaks against the pool.
           sum(coalesce(chance, if(pattern = stem, best, NULL))::DECIMAL(12, 4)) / count(*) AS chance
    FROM pool_members LEFT JOIN chances USING (record_id, stem) LEFT JOIN best_chances USING (record_id)
    GROUP BY pattern, stem
    -- An opening that only whole names have says no more than the name does.
    HAVING pattern = stem OR bool_or(name <> stem)
)
FROM counted ORDER BY sites * coalesce(chance, 0.1) DESC, pattern LIMIT $units;
