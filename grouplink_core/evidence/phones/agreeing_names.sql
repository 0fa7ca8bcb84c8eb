-- Among the holders of one value, the classes of names that agree. Sorting brings similar names
-- together, so each is compared with its neighbour only, and agreement is transitive along the run.
-- By value_key.
CREATE TEMP TABLE name_classes AS
WITH names AS (
    SELECT DISTINCT value_key, compared FROM compared_names
), neighbours AS (
    SELECT *, lag(compared) OVER (PARTITION BY value_key ORDER BY compared) AS previous FROM names
), starts AS (
    SELECT *, if(jaro_winkler_similarity(previous, compared) >= $name_agreement, NULL, compared)
              AS start
    FROM neighbours
)
SELECT value_key, compared, max(start) OVER (PARTITION BY value_key ORDER BY compared) AS name_class
FROM starts;
