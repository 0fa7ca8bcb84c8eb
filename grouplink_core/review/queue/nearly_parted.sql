-- Parts of a group that may not belong: the sites that another tie than the chief one holds, and
-- those on which the chief one is much less likely than on the rest.
WITH bridges AS (
    -- The surest tie that leads from each such part to the rest of its group.
    SELECT group_id, part, max(chance) AS sure FROM (
        SELECT kept.group_id, held_by.clique AS part, chance
        FROM kept JOIN held_by USING (record_id)
        QUALIFY count(*) OVER (PARTITION BY kept.group_id, part, kept.clique) < holders)
    GROUP BY ALL
), doubted AS (
    SELECT record_id, own.group_id, weight, own.clique, own.tie,
           if(own.clique = chief.clique, chief.sure - own.sure, 1 - coalesce(bridges.sure, 0.5)) AS doubt
    FROM held_by own JOIN chief_ties chief USING (group_id)
    LEFT JOIN bridges ON (bridges.group_id, part) = (own.group_id, own.clique)
    WHERE doubt >= if(own.clique = chief.clique, $gap, $least)
)
SELECT sum(weight * doubt::DECIMAL(12, 4)) / sum(weight), sum(weight), min(tie), group_id,
       list(record_id ORDER BY record_id)
FROM doubted GROUP BY group_id, clique;
