-- Each listing with all that `matches` compares. `id` is its place in an order of content in which
-- the listings of one site stand close together.

-- Cleaning parts Chinese and Japanese into characters. Here such a run is one word.
CREATE OR REPLACE TEMP MACRO runs(name) AS string_split(
    if(strlen(name) = length(name), name, regexp_replace(name, '([\p{Han}\p{Hiragana}\p{Katakana}ー]) ', '\1', 'g')),
    ' ');

CREATE TEMP TABLE described AS
WITH addressed AS MATERIALIZED (
    SELECT *, replace(name, ' ', '') AS letters, array_to_string(street, '') AS street_letters,
           left(street[1], 4) || coalesce(numbers[1], '') AS door,
           ' ' || concat_ws(' ', address, city, location) || ' ' AS place_text
    FROM listed LEFT JOIN addresses USING (address)
), name_words AS (
    SELECT name, unnest(words) AS word, generate_subscripts(words, 1) AS place
    FROM (SELECT name, runs(name) AS words FROM (SELECT DISTINCT name FROM listed))
), names AS (
    SELECT name, list_sort(list({'place': place, 'word': word,
                                 'is_trade': word IN (SELECT unnest($trades))})) AS words
    FROM name_words WHERE word NOT IN (SELECT unnest($name_fillers)) GROUP BY name
), worded AS (
    -- A name's own words do not say where it is. Its rare words do not say what it does, either.
    SELECT * EXCLUDE (words), [w.word FOR w IN words] AS words,
           [w FOR w IN words IF NOT contains(place_text, ' ' || w.word || ' ')] AS own
    FROM addressed LEFT JOIN names USING (name)
), centres AS (
    -- A geocoder gives one point to all that it cannot find in a town.
    SELECT latitude, longitude, true AS is_centre FROM addressed WHERE latitude NOT NULL
    GROUP BY latitude, longitude HAVING count(DISTINCT left(street[1], 4)) > 1
), shared_points AS (
    SELECT latitude, longitude, true AS is_shared_point
    FROM (FROM cleaned_places SEMI JOIN listed USING (latitude, longitude)) JOIN cleaned_records USING (rec)
    GROUP BY latitude, longitude HAVING count(DISTINCT left(name, 3)) >= $several
), hotlines AS (
    SELECT phone, true AS is_hotline FROM addressed WHERE phone NOT NULL GROUP BY phone
    HAVING count(DISTINCT coalesce(door, round(latitude, 2) || ' ' || round(longitude, 2))) > $several
), false_ids AS (
    SELECT site, true AS is_false FROM addressed WHERE site NOT NULL GROUP BY site
    HAVING count(DISTINCT coalesce(door, left(letters, 4))) > $several
), crowds AS (
    SELECT door, city, count(DISTINCT letters) > $crowd AS is_crowded FROM addressed
    WHERE door NOT NULL GROUP BY door, city
)
SELECT row_number() OVER (
           ORDER BY left(street[1], 4), left(city, 4), letters, postcode, latitude, longitude, phone,
                    name, address, city, location, country, branch, other_phone, common, site) AS id,
       rec, recs, name, letters, words, common, branch, phone, other_phone,
       [w.word FOR w IN own] AS own,
       [w.word FOR w IN own IF NOT w.is_trade AND strlen(w.word) > 1 AND NOT regexp_full_match(w.word, '\d+')]
           AS rare,
       regexp_extract_all(name, '[1-9]\d*') AS name_numbers,
       -- An address that only repeats the town is none.
       if(address IS DISTINCT FROM city AND street <> [], street, NULL) AS street, street_letters,
       if(numbers <> [], ' ' || array_to_string(numbers, ' ') || ' ', NULL) AS numbers,
       try_cast(numbers[1] AS INTEGER) AS house, unit, ways, sides,
       city, location, country, postcode, latitude, longitude, if(is_false, NULL, site) AS site,
       is_centre NOT NULL AS is_centre, is_shared_point NOT NULL AS is_shared_point,
       is_hotline NOT NULL AS is_hotline, coalesce(is_crowded, false) AS is_crowded
FROM worded
LEFT JOIN centres USING (latitude, longitude)
LEFT JOIN shared_points USING (latitude, longitude)
LEFT JOIN hotlines USING (phone)
LEFT JOIN false_ids USING (site)
LEFT JOIN (SELECT door AS crowd_door, city AS crowd_city, is_crowded FROM crowds)
    ON crowd_door = door AND crowd_city IS NOT DISTINCT FROM city;
