-- The members that the run is least sure of, beyond its doubt about their whole group.
WITH doubted AS (
    SELECT record_id, written, group_id, sites.confidence,
           CASE WHEN sites.confidence NOT NULL THEN all_groups.confidence - sites.confidence
                WHEN role = 'satellite' THEN $satellite_doubt * (1 - similarity) END AS doubt
    FROM sites JOIN all_groups USING (group_id)
    WHERE similarity NOT NULL AND sites > 2 AND record_id <> anchors[1]
), ranked AS (
    SELECT record_id, written, group_id, round(doubt, 3) AS doubt, confidence FROM doubted
    WHERE doubt >= $least
    -- A group with many doubtful members is better asked about as a whole.
    QUALIFY row_number() OVER (PARTITION BY group_id ORDER BY round(doubt, 3) DESC, record_id) <= $per_group
    ORDER BY doubt DESC, record_id LIMIT $most
)
SELECT record_id, written, ranked.group_id, runner_up, doubt, confidence
FROM ranked LEFT JOIN placements USING (record_id) ORDER BY record_id;
