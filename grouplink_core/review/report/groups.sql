-- Each chosen group with its cores, values and bridges, counted over all its members.
WITH held AS (
    SELECT members.group_id, record_id, part, attribute, kind, value, verdict
    FROM evidence JOIN members USING (record_id) WHERE verdict IN ('owned', 'named')
), bridged AS (
    SELECT DISTINCT shown_in AS group_id, through.kind, through.value, true AS bridged FROM bridges
), counted AS (
    SELECT group_id, kind, value, min(attribute) AS attribute, max(verdict) AS verdict,
           count(*) AS holders, list(DISTINCT part ORDER BY part) AS parts,
           coalesce(any_value(bridged), false) AS bridged
    FROM held LEFT JOIN bridged USING (group_id, kind, value)
    GROUP BY group_id, kind, value HAVING holders > 1 OR any_value(bridged)
), ranked AS (
    SELECT *, count(*) OVER (PARTITION BY group_id) AS total,
           row_number() OVER (PARTITION BY group_id ORDER BY holders DESC, kind, value) AS place
    FROM counted QUALIFY place <= $values OR bridged
), value_lists AS (
    SELECT group_id, any_value(total) AS value_count,
           list({"column": attribute, kind: kind, value: value, verdict: verdict, holders: holders,
                 parts: parts} ORDER BY place) AS "values"
    FROM ranked GROUP BY group_id
), own_values AS (
    SELECT record_id, list([kind, value] ORDER BY kind, value) AS holds
    FROM held SEMI JOIN bridges USING (record_id) SEMI JOIN ranked USING (group_id, kind, value)
    GROUP BY record_id
), bridge_lists AS (
    SELECT shown_in AS group_id, any_value(total) AS bridge_count,
           list({record: record_id, other: other_group, kind: through.kind, value: through.value,
                 holds: holds} ORDER BY place) AS bridges
    FROM bridges LEFT JOIN own_values USING (record_id) GROUP BY shown_in
), core_lists AS (
    SELECT group_id, list(size ORDER BY part) AS cores FROM core_numbers GROUP BY group_id
)
SELECT {id: group_id, name: name, size: size, satellites: satellites, anchor: anchor,
        cores: coalesce(cores, []), "values": coalesce("values", []), bridges: coalesce(bridges, []),
        valueCount: coalesce(value_count, 0), bridgeCount: coalesce(bridge_count, 0)}
FROM chosen JOIN anchors USING (group_id)
LEFT JOIN core_lists USING (group_id) LEFT JOIN value_lists USING (group_id)
LEFT JOIN bridge_lists USING (group_id)
ORDER BY size DESC, group_id;
