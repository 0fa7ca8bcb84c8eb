-- A planted cell counts if it is not empty and is not what the record had anyway.
WITH planted AS (
    SELECT id AS record_id, 'phone' AS "column" FROM donations JOIN clean USING (id)
    WHERE donations.phone <> coalesce(clean.phone, '')
    UNION ALL
    SELECT id, 'url' FROM donations JOIN clean USING (id) WHERE donations.url <> coalesce(clean.url, '')
)
SELECT (SELECT count(*) FROM planted),
       (SELECT count(*) FROM planted SEMI JOIN suspect_values USING (record_id, "column")),
       (SELECT count(*) FROM suspect_values),
       (SELECT count(*) FROM suspect_values SEMI JOIN planted USING (record_id, "column"));
