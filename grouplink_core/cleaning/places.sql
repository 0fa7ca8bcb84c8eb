-- A macro repeats its argument, so each is given a column and not another macro.

-- Towns and postcodes repeat, so each distinct cell is cleaned once.
CREATE TEMP TABLE cleaned_areas AS
WITH lowered AS (
    SELECT cell, folded(cell) AS text FROM (SELECT city AS cell FROM cells UNION SELECT postcode FROM cells)
)
SELECT cell, meant(worded) AS cleaned FROM (SELECT cell, words(text) AS worded FROM lowered);

INSERT INTO cleaned_places
WITH lowered AS (
    SELECT rec, folded(branch) AS branch, folded(address) AS address, city, postcode, latitude, longitude,
           nullif(trim(site), '') AS site
    FROM cells WHERE rec >= 0
), worded AS (
    SELECT * REPLACE (words(branch) AS branch, words(address) AS address) FROM lowered
), cleaned AS (
    SELECT rec, meant(branch) AS branch, meant(address) AS address, cities.cleaned AS city,
           postcodes.cleaned AS postcode, latitude, longitude, site
    FROM worded
    LEFT JOIN cleaned_areas cities ON cities.cell = city LEFT JOIN cleaned_areas postcodes ON postcodes.cell = postcode
    OFFSET 0
)
FROM cleaned WHERE coalesce(branch, address, city, postcode, site) IS NOT NULL OR latitude IS NOT NULL;
