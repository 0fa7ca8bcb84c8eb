-- The rows of `meetings`, with those that say the very same as one listing.

CREATE TEMP TABLE listed AS
WITH phones AS (
    SELECT rec, min(value) AS phone, nullif(max(value), min(value)) AS other_phone
    FROM cleaned_values SEMI JOIN meetings USING (rec)
    WHERE kind = 'phone' AND discarded IS NULL GROUP BY rec
), met AS (
    SELECT rec, name, common, location, branch, address, city,
           replace(postcode, ' ', '') AS postcode, phone, other_phone,
           if(is_exact(latitude, longitude), latitude, NULL) AS latitude,
           if(is_exact(latitude, longitude), longitude, NULL) AS longitude,
           if(trim(lower(site), '0.- ') IN ('', 'na', 'n/a', 'nan', 'null', 'none', 'unknown'), NULL, site)
               AS site
    FROM (FROM cleaned_places SEMI JOIN meetings USING (rec))
    JOIN cleaned_records USING (rec) LEFT JOIN phones USING (rec)
)
SELECT * EXCLUDE (rec), min(rec) AS rec, list(rec) AS recs FROM met GROUP BY ALL;
