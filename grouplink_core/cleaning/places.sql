INSERT INTO cleaned_places
WITH cleaned AS (
    SELECT rec, meant(words(folded(branch))) AS branch, meant(words(folded(address))) AS address,
           meant(words(folded(city))) AS city, meant(words(folded(postcode))) AS postcode,
           if(longitude IS NULL, NULL, latitude) AS latitude,
           if(latitude IS NULL, NULL, longitude) AS longitude, nullif(trim(site), '') AS site
    FROM cells WHERE rec >= 0
)
FROM cleaned WHERE coalesce(branch, address, city, postcode, site) IS NOT NULL OR latitude IS NOT NULL;
