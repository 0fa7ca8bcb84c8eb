-- A unit is a true group, or a record known to be alone. They are numbered by size, so that dealing
-- them out gives folds that are alike.
CREATE OR REPLACE TABLE units AS
WITH keyed AS (
    -- Two sides of one key, so that no label can be mistaken for a record's id.
    SELECT record_id, "group", md5(coalesce('group ' || "group", 'record ' || record_id)) AS key,
        count(*) OVER (PARTITION BY key) AS size
    FROM truth SEMI JOIN records USING (record_id)
)
SELECT record_id, "group", dense_rank() OVER (ORDER BY size DESC, key) - 1 AS unit, unit % $folds AS fold
FROM keyed;
