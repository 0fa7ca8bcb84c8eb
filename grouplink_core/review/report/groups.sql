-- Each chosen group with its cores, values and bridges, and where its members off the page are.
WITH value_lists AS (
    SELECT group_id, any_value(total) AS value_count,
           list_sort(list({place: place, "column": attribute, kind: kind, value: value,
                           verdict: verdict, holders: holders, parts: parts})) AS "values"
    FROM ties GROUP BY group_id
), bridge_lists AS (
    SELECT shown_in AS group_id, any_value(total) AS bridge_count,
           list({record: record_id, other: other_group, kind: through.kind, value: through.value}
                ORDER BY place) AS bridges
    FROM bridges GROUP BY shown_in
), core_lists AS (
    SELECT group_id, list(size ORDER BY part) AS cores FROM core_numbers GROUP BY group_id
), spot_lists AS (
    SELECT group_id, list_sort(list(spot(latitude, longitude))) AS spots
    FROM (FROM members ANTI JOIN shown USING (record_id) WHERE latitude NOT NULL
          ORDER BY turn, record_id LIMIT $spots)
    GROUP BY group_id
)
SELECT {id: group_id, satellites: satellites, cores: coalesce(cores, []),
        "values": coalesce("values", []), bridges: coalesce(bridges, []), spots: coalesce(spots, []),
        valueCount: coalesce(value_count, 0), bridgeCount: coalesce(bridge_count, 0)}::JSON
FROM chosen
LEFT JOIN core_lists USING (group_id) LEFT JOIN value_lists USING (group_id)
LEFT JOIN bridge_lists USING (group_id) LEFT JOIN spot_lists USING (group_id)
ORDER BY place;
