-- What clustering made of the two sides: whether it had them in one cluster, whether a name key
-- made it compare them, and how near either came to the other.
SELECT
    (SELECT count(*) > 0 FROM (
        SELECT cluster FROM placements JOIN sides USING (record_id) WHERE cluster IS NOT NULL
        GROUP BY cluster HAVING min(side) < max(side))),
    (SELECT count(*) > 0 FROM (
        SELECT link FROM name_keys JOIN sides USING (record_id)
        GROUP BY link HAVING min(side) < max(side))),
    (SELECT max(runner_up_similarity) FROM placements JOIN sides USING (record_id)
     WHERE runner_up = if(side = 0, $second_group, $first_group));
