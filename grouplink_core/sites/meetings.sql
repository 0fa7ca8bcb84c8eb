-- The only step that sees every row. It finds the rows that meet another: they have a part of
-- their place in common, and a part of their name. Hashes are enough, as the text is compared later.

-- A row near the edge of a square of the map is in the next one too.
CREATE OR REPLACE TEMP MACRO squares(metres, reach) AS
    range(floor(metres / (6 * reach))::BIGINT, floor((metres + reach) / (6 * reach))::BIGINT + 1);

CREATE OR REPLACE TEMP MACRO is_exact(latitude, longitude) AS
    latitude <> 0 AND longitude <> 0
    -- Two decimals say no more than the town.
    AND (abs(latitude - round(latitude, 2)) > 1e-5 OR abs(longitude - round(longitude, 2)) > 1e-5);

-- Postcodes with letters, as in Britain, Canada and the Netherlands, name a part of one street.
CREATE OR REPLACE TEMP MACRO is_fine(postcode) AS
    regexp_full_match(postcode, '[a-z]{1,2}\d[a-z\d]? ?\d[a-z][a-z\d]|\d{4} ?[a-z]{2}');

CREATE OR REPLACE TEMP MACRO is_han(text) AS
    CASE WHEN strlen(text) > length(text) THEN regexp_matches(text, '\p{Han}') WHEN text NOT NULL THEN false END;

-- 三丁目 is 3丁目.
CREATE OR REPLACE TEMP MACRO in_digits(address) AS
    if(regexp_matches(address, '[一二三四五六七八九] [丁条段番]'),
       translate(address, '一二三四五六七八九', '123456789'), address);

CREATE OR REPLACE TEMP MACRO first_number(text) AS regexp_extract(text, '[1-9]\d*');

-- By value.
CREATE TEMP TABLE repeated_phones AS
SELECT value FROM cleaned_values WHERE kind = 'phone' GROUP BY value HAVING count(*) > 1;

-- By rec.
CREATE TEMP TABLE spots AS
WITH numbered AS NOT MATERIALIZED (
    -- The first of two numbers may be a unit's or a postcode.
    SELECT rec, address,
           unnest(CASE WHEN regexp_matches(address, '\d\D+\d') THEN regexp_extract_all(address, '[1-9]\d*')[:2]
                       ELSE [first_number(address)] END) AS number
    FROM cleaned_places WHERE NOT is_han(address)
), street_words AS (
    SELECT rec, number, unnest(string_split(address, ' ')[:10]) AS word FROM numbered
), shared_phones AS MATERIALIZED (
    SELECT rec, value AS phone, address
    FROM (FROM cleaned_values WHERE kind = 'phone' AND discarded IS NULL AND value IN (FROM repeated_phones))
    JOIN cleaned_places USING (rec) WHERE address NOT NULL
)
SELECT rec, hash(number, left(word, 3)) AS spot FROM street_words
WHERE word >= 'a' AND strlen(word) > 1 AND word NOT IN (SELECT unnest($plain_address_words))
UNION ALL
-- "42nd Street" and "North Avenue" have no word of their own.
SELECT rec, hash(first_number(address), '') FROM cleaned_places WHERE regexp_matches(address, $nameless_street)
UNION ALL
SELECT rec, hash(coalesce(nullif(regexp_extract(in_digits(address), '(?:[^ \d] ){1,2}\d+'), ''), address))
FROM cleaned_places WHERE is_han(address)
UNION ALL
SELECT rec, hash(replace(postcode, ' ', '')) FROM cleaned_places WHERE is_fine(postcode)
UNION ALL
SELECT rec, hash(strip, unnest(squares(
    longitude * 111320 * cos(radians(strip * 6 * $metres / 111320)), $metres)))
FROM (SELECT rec, longitude, unnest(squares(latitude * 111320, $metres)) AS strip
      FROM cleaned_places WHERE is_exact(latitude, longitude))
UNION ALL
-- With one phone, either the number or the street may have a typo.
SELECT rec, hash(phone, left(word, 4))
FROM (SELECT rec, phone, unnest(string_split(address, ' ')[:10]) AS word FROM shared_phones)
WHERE (length(word) > 1 OR word < 'a') AND word NOT IN (SELECT unnest($plain_address_words));

-- By spot.
CREATE TEMP TABLE shared_spots AS
FROM spots SEMI JOIN (SELECT spot FROM spots GROUP BY spot HAVING count(*) > 1) USING (spot);

-- Joined as written.
-- By rec.
CREATE TEMP TABLE marks AS
WITH names AS MATERIALIZED (
    SELECT rec, name FROM cleaned_records SEMI JOIN shared_spots USING (rec) WHERE name NOT NULL
), words AS (
    -- One Han character says little, so each is taken with the next.
    SELECT rec, unnest(if(is_han(name),
        list_transform(words, lambda word, place: if(length(word) = 1, word || words[place + 1], word)),
        words)) AS word
    FROM (SELECT *, string_split(name, ' ')[:12] AS words FROM names)
), parts AS (
    SELECT rec, hash(left(replace(name, ' ', ''), 4)) AS part FROM names
    UNION ALL
    SELECT rec, hash(name[2:5]) FROM names WHERE regexp_matches(name, '^l[aeiouh]\w{5}')  -- L'Alouette
    UNION ALL
    SELECT rec, hash(left(word, 4)) FROM words
    WHERE strlen(word) > 1 AND word NOT IN (SELECT unnest($trades || $name_fillers))
)
SELECT rec, hash(spot, part) AS mark FROM parts JOIN shared_spots USING (rec)
UNION ALL
SELECT rec, hash(site) FROM cleaned_places WHERE site NOT NULL;

-- By mark.
CREATE TEMP TABLE meetings AS
FROM marks SEMI JOIN (SELECT mark FROM marks GROUP BY mark HAVING min(rec) < max(rec)) USING (mark);
