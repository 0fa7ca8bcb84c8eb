-- When a record of one export is that of another. `place` is a hash of the street and the town. It
-- is NULL where they are not given, and 0 for companies, whose rows of one name are one site.

-- Of two records with one id: the place is equal, or the names are near. Ids that were stored with
-- no marks are taken on trust.
CREATE OR REPLACE TEMP MACRO much_the_same(old_name, old_place, new_name, new_place) AS CASE
    WHEN old_name IS NULL OR new_name IS NULL OR old_name = new_name OR old_place = nullif(new_place, 0) THEN true
    WHEN old_name = '' OR new_name = '' THEN false
    ELSE contains(' ' || old_name || ' ', ' ' || new_name || ' ') OR contains(' ' || new_name || ' ', ' ' || old_name || ' ')
        OR 4 * levenshtein(old_name[:100], new_name[:100]) <= strlen(old_name[:100]) END;

-- The known groups that each record of `later` continues. It continues the record that has its id
-- and its marks, else the records of its site, else the one with its id that is much the same.
CREATE OR REPLACE TEMP MACRO continued(earlier, later) AS TABLE
WITH same_id AS MATERIALIZED (
    SELECT source, age, group_id, size, record_id,
        old.name IS NULL OR old.name = new.name AND old.place IS NOT DISTINCT FROM new.place AS is_equal
    FROM query_table(earlier) old JOIN (SELECT record_id, name, place FROM query_table(later)) new USING (record_id)
    WHERE much_the_same(old.name, old.place, new.name, new.place)
), same_site AS MATERIALIZED (
    SELECT source, age, group_id, size, record_id
    FROM (SELECT DISTINCT source, age, group_id, size, name, place FROM query_table(earlier))
    JOIN (SELECT record_id, name, place FROM query_table(later)) USING (name, place)
    ANTI JOIN (FROM same_id WHERE is_equal) USING (source, age, record_id)
)
FROM same_site
UNION ALL
SELECT * EXCLUDE (is_equal) FROM same_id ANTI JOIN same_site USING (source, age, record_id);

CREATE OR REPLACE TEMP TABLE earlier_marks (
    source INTEGER, record_id VARCHAR, name VARCHAR, place UBIGINT, content UBIGINT);
