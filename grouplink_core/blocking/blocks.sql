CREATE TEMP TABLE placed AS
SELECT rec, coalesce(component, anchor) AS block FROM anchors LEFT JOIN components ON node = anchor;

CREATE OR REPLACE TEMP MACRO tagged(field, cell) AS field || ':' || replace(cell, ';', ';' || field || ':');

INSERT INTO blocks
WITH described AS (
    SELECT block, rec, name, traits,
           nullif(concat_ws(';', tagged('category', category), tagged('location', location),
                            tagged('country', country)), '') AS tags
    FROM placed JOIN cleaned_records USING (rec)
), hashed AS (
    SELECT rec, key_of(record_id) AS tie FROM records SEMI JOIN placed USING (rec)
)
SELECT block, rec, tie, name, list_concat(string_split(tags, ';'), traits) FROM described JOIN hashed USING (rec);

INSERT INTO block_links
SELECT block, rec, link, is_clique, value, vouches, chance FROM links JOIN placed USING (rec);
