-- A macro repeats its argument, so each is given a column and not another macro.
INSERT INTO cleaned_places
WITH lowered AS (
    SELECT rec, folded(branch) AS branch, folded(address) AS address, folded(city) AS city,
           folded(postcode) AS postcode, latitude, longitude, nullif(trim(site), '') AS site
    FROM cells WHERE rec >= 0
), worded AS MATERIALIZED (
    SELECT * REPLACE (words(branch) AS branch, words(address) AS address, words(city) AS city,
                      words(postcode) AS postcode)
    FROM lowered
), cleaned AS (
    SELECT rec, meant(branch) AS branch, meant(address) AS address, meant(city) AS city,
           meant(postcode) AS postcode, latitude, longitude, site
    FROM worded
)
FROM cleaned WHERE coalesce(branch, address, city, postcode, site) IS NOT NULL OR latitude IS NOT NULL;
