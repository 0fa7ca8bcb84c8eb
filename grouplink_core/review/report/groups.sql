-- Each chosen group with its cores, values and bridges.
WITH value_lists AS (
    SELECT group_id, any_value(total) AS value_count,
           list({place: place, "column": attribute, kind: kind, value: value, verdict: verdict,
                 holders: holders, parts: parts} ORDER BY place) AS "values"
    FROM ties GROUP BY group_id
), bridge_lists AS (
    SELECT shown_in AS group_id, any_value(total) AS bridge_count,
           list({record: record_id, other: other_group, kind: through.kind, value: through.value}
                ORDER BY place) AS bridges
    FROM bridges GROUP BY shown_in
), core_lists AS (
    SELECT group_id, list(size ORDER BY part) AS cores FROM core_numbers GROUP BY group_id
)
SELECT {id: group_id, name: name, size: size, satellites: satellites, anchor: anchor,
        cores: coalesce(cores, []), "values": coalesce("values", []), bridges: coalesce(bridges, []),
        valueCount: coalesce(value_count, 0), bridgeCount: coalesce(bridge_count, 0)}::JSON
FROM chosen JOIN anchors USING (group_id)
LEFT JOIN core_lists USING (group_id) LEFT JOIN value_lists USING (group_id)
LEFT JOIN bridge_lists USING (group_id)
ORDER BY size DESC, group_id;
