CREATE TEMP TABLE placed AS
SELECT rec, coalesce(component, anchor) AS block FROM anchors LEFT JOIN components ON link = anchor;

CREATE OR REPLACE TEMP MACRO tagged(field, cell) AS
    list_transform(string_split(cell, ';'), lambda v: field || ':' || v);

INSERT INTO blocks
SELECT block, rec, key_of(record_id), name,
       list_concat(tagged('category', category), tagged('location', location),
                   tagged('country', country), traits)
FROM placed JOIN cleaned_records USING (rec) JOIN (SELECT rec, record_id FROM records) USING (rec);

INSERT INTO block_links
SELECT block, rec, link, is_clique, value, vouches FROM links JOIN placed USING (rec);
