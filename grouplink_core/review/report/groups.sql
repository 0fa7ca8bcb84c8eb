-- Each chosen group with its values and bridges, and where its members off the page are.
WITH value_lists AS (
    SELECT group_id, list_sort(list({place: place, "column": attribute, kind: kind, value: value,
                                     verdict: verdict, holders: holders})) AS "values"
    FROM ties GROUP BY group_id
), bridge_lists AS (
    SELECT shown_in AS group_id, any_value(total) AS bridge_count,
           list({record: record_id, other: home, "column": through.attribute, kind: through.kind,
                 value: through.value} ORDER BY place) AS bridges
    FROM bridges GROUP BY shown_in
), spot_lists AS (
    SELECT group_id, list_sort(list(spot(latitude, longitude))) AS spots
    FROM (FROM members ANTI JOIN shown USING (record_id) WHERE latitude NOT NULL
          ORDER BY turn, record_id LIMIT $spots)
    GROUP BY group_id
)
SELECT {id: group_id, "values": coalesce("values", []), bridges: coalesce(bridges, []),
        bridgeCount: bridge_count, spots: coalesce(spots, [])}::JSON
FROM chosen LEFT JOIN value_lists USING (group_id)
LEFT JOIN bridge_lists USING (group_id) LEFT JOIN spot_lists USING (group_id)
ORDER BY place;
