-- Each listing with all that is compared. `id` is its place in an order of content in which the
-- listings of one site stand close together.

CREATE TEMP TABLE described AS
WITH addressed AS MATERIALIZED (
    SELECT *, replace(name, ' ', '') AS letters,
           left(street[1], 4) || coalesce(numbers[1], '') AS door,
           coalesce(door || ' ' || coalesce(city, ''), round(latitude, 3) || ' ' || round(longitude, 3)) AS building,
           ' ' || concat_ws(' ', address, city, location) || ' ' AS place_text
    FROM listed LEFT JOIN addresses USING (address)
), worded AS (
    -- A name's own words do not say where it is. Its rare words do not say what it does, either.
    SELECT *, [p.word FOR p IN parts] AS words,
           [p FOR p IN parts IF p.kind <> 'venue' AND NOT contains(place_text, ' ' || p.word || ' ')] AS own
    FROM addressed LEFT JOIN names USING (name)
), centres AS (
    -- A geocoder gives one point to all that it cannot find in a town.
    SELECT latitude, longitude, true AS is_centre FROM addressed WHERE latitude NOT NULL
    GROUP BY latitude, longitude HAVING min(left(street[1], 4)) <> max(left(street[1], 4))
), shared_points AS (
    SELECT latitude, longitude, true AS is_shared_point
    FROM (FROM cleaned_places SEMI JOIN listed USING (latitude, longitude)) JOIN cleaned_records USING (rec)
    GROUP BY latitude, longitude
    HAVING count(DISTINCT left(name, 3)) >= $several OR min(city) <> max(city)
        OR min(first_number(address)) <> max(first_number(address))
    UNION
    SELECT latitude, longitude, true FROM listed WHERE latitude NOT NULL
    GROUP BY latitude, longitude HAVING min(phone) <> max(phone)
), hotlines AS (
    SELECT phone, true AS is_hotline
    FROM (SELECT rec, value AS phone FROM cleaned_values WHERE kind = 'phone' AND value IN (SELECT phone FROM listed))
    JOIN cleaned_places USING (rec) GROUP BY phone
    HAVING count(DISTINCT coalesce(left(first_number(address), 2), round(latitude, 2)::VARCHAR)) > $several
), false_ids AS (
    SELECT site, true AS is_false FROM addressed WHERE site NOT NULL GROUP BY site
    HAVING count(DISTINCT coalesce(door, building, left(letters, 4))) > $several
), crowds AS (
    SELECT building, true AS is_crowded FROM addressed WHERE building NOT NULL
    GROUP BY building HAVING count(DISTINCT left(letters, 4)) > $crowd OR count(DISTINCT letters) > 3 * $crowd
)
SELECT row_number() OVER (
           ORDER BY left(street[1], 4), left(city, 4), letters, postcode, latitude, longitude, phone,
                    name, address, city, location, branch, other_phone, common, site) AS id,
       rec, recs, name, letters, common, branch, phone, other_phone, words,
       array_to_string(list_sort(words), ' ') AS sorted_words,
       [p.word FOR p IN own] AS own, [p.word FOR p IN own IF p.kind = 'rare'] AS rare,
       [p.word FOR p IN parts IF p.kind = 'side'] AS name_sides,
       regexp_extract_all(name, '[1-9]\d*') AS name_numbers, is_chain,
       -- An address that only repeats the town is none.
       if(address IS DISTINCT FROM city AND street <> [], street, NULL) AS street,
       array_to_string(street, '') AS street_letters,
       if(numbers <> [], ' ' || array_to_string(numbers, ' ') || ' ', NULL) AS numbers,
       try_cast(numbers[1] AS INTEGER) AS house, unit, wing, ways, sides,
       city, location, postcode, latitude, longitude, if(is_false, NULL, site) AS site,
       is_centre NOT NULL AS is_centre, is_shared_point NOT NULL AS is_shared_point,
       is_hotline NOT NULL AS is_hotline, is_crowded NOT NULL AS is_crowded
FROM worded
LEFT JOIN centres USING (latitude, longitude)
LEFT JOIN shared_points USING (latitude, longitude)
LEFT JOIN hotlines USING (phone)
LEFT JOIN false_ids USING (site)
LEFT JOIN crowds USING (building);
