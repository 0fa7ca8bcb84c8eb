-- Each row that says where it is, with its site. `place` stands for what it says: it is the same
-- on next month's row for another visit, which the record's id is not.

CREATE OR REPLACE TEMP TABLE site_rows AS
SELECT rec, record_id, coalesce(lead, rec) AS lead,
    md5_number_lower(concat_ws('|', site, replace(name, ' ', ''), address, city,
        if(city IS NULL, postcode, NULL),
        if(address IS NULL, round(latitude, 4) || ' ' || round(longitude, 4), NULL))) AS place
FROM (FROM cleaned_places WHERE coalesce(address, site) NOT NULL OR latitude NOT NULL
                               OR rec IN (SELECT unnest([rec, lead]) FROM copies))
JOIN cleaned_records USING (rec) JOIN records USING (rec) LEFT JOIN copies USING (rec);

CREATE OR REPLACE TEMP TABLE site_heirs (lead BIGINT, site_id VARCHAR);
