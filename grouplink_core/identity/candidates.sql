-- Where the record of each fix was last seen, and the records of this export that it may be.

CREATE OR REPLACE TEMP TABLE last_seen AS
WITH seen AS (
    SELECT *, 0 AS turn FROM wanted JOIN sightings USING (line, written)
    UNION ALL BY NAME
    SELECT *, if(source = $reviewed, 1, 2) AS turn FROM wanted JOIN earlier_marks ON record_id = written
    UNION ALL BY NAME
    SELECT * EXCLUDE (rec), -1 AS source, 3 AS turn FROM wanted JOIN marks ON record_id = written
)
SELECT *, dense_rank() OVER (ORDER BY source, record_id, content) AS number
FROM (FROM seen QUALIFY row_number() OVER (PARTITION BY fix, written ORDER BY turn, source) = 1);

WITH sought AS (
    SELECT DISTINCT number, source, record_id, name, place, content FROM last_seen
), elsewhere AS (
    SELECT sought.*, marks.record_id AS candidate, marks.content AS says, 1 AS rank
    FROM sought JOIN marks USING (content)
    UNION ALL
    -- A fix of one payment's cells must not pass to another payment of that company.
    SELECT sought.*, marks.record_id, marks.content, 2
    FROM sought JOIN marks USING (name, place) WHERE NOT ($on_values AND place = 0)
), candidates AS (
    -- Nor may it pass to a duplicate that was there before.
    SELECT number, source, record_id, candidate, rank FROM elsewhere
    WHERE NOT $on_values OR candidate = record_id OR NOT EXISTS (
        FROM earlier_marks old WHERE (old.source, old.record_id, old.content) = (elsewhere.source, candidate, says))
    UNION ALL
    -- The record that has the id now, unless it is one that had another id before.
    SELECT number, source, record_id, record_id, 3 FROM sought JOIN marks USING (record_id)
    WHERE much_the_same(sought.name, sought.place, marks.name, marks.place) AND NOT EXISTS (
        FROM earlier_marks old WHERE old.source = sought.source AND old.content = marks.content)
        AND NOT EXISTS (
        FROM earlier_marks old WHERE old.source = sought.source AND old.record_id <> marks.record_id
            AND old.name = marks.name AND old.place = nullif(marks.place, 0))
)
SELECT number, source, candidate FROM candidates
QUALIFY row_number() OVER (PARTITION BY number ORDER BY rank, candidate <> record_id, candidate)
    <= count(DISTINCT number) OVER ()
ORDER BY rank, candidate <> record_id, number, candidate;
