-- Each grouped record with the share of its labelled company that is truly with it, least sure first.
WITH labelled AS (
    SELECT record_id, confidence, group_id, coalesce("group", 'alone ' || record_id) AS true_group
    FROM groups JOIN truth USING (record_id) WHERE group_id IS NOT NULL
)
SELECT confidence,
       (count(*) OVER (PARTITION BY group_id, true_group) - 1) / (count(*) OVER (PARTITION BY group_id) - 1) AS truly
FROM labelled QUALIFY count(*) OVER (PARTITION BY group_id) > 1
ORDER BY confidence, md5(record_id);
