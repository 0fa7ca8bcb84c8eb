-- The only step that sees every row. It finds the rows that meet another: they have a part of
-- their name in common, and a part of their place. Hashes are enough, as `matches` checks the text.

CREATE TEMP TABLE phones AS
SELECT rec, min(value) AS phone, nullif(max(value), min(value)) AS other_phone
FROM cleaned_values WHERE kind = 'phone' AND discarded IS NULL GROUP BY rec;

-- A row near the edge of a square of the map is in the next one too.
CREATE OR REPLACE TEMP MACRO squares(metres, reach) AS
    range(floor(metres / (8 * reach))::BIGINT, floor((metres + reach) / (8 * reach))::BIGINT + 1);

CREATE OR REPLACE TEMP MACRO is_exact(latitude, longitude) AS
    latitude <> 0 AND longitude <> 0 AND abs(latitude) <= 90 AND abs(longitude) <= 180
    -- Two decimals say no more than the town.
    AND (abs(latitude - round(latitude, 2)) > 1e-5 OR abs(longitude - round(longitude, 2)) > 1e-5);

-- Postcodes with letters, as in Britain, Canada and the Netherlands, name a part of one street.
CREATE OR REPLACE TEMP MACRO is_fine(postcode) AS
    regexp_full_match(postcode, '[a-z]{1,2}\d[a-z\d]? ?\d[a-z][a-z\d]|\d{4} ?[a-z]{2}');

CREATE TEMP TABLE marks AS
WITH anchors AS (
    SELECT rec, hash(unnest(regexp_extract_all(address, '[1-9]\d*')[:2])) AS anchor
    FROM cleaned_places WHERE address NOT NULL
    UNION ALL
    SELECT rec, hash(left(address, 4)) FROM cleaned_places WHERE NOT regexp_matches(address, '[1-9]')
    UNION ALL
    SELECT rec, hash(replace(postcode, ' ', '')) FROM cleaned_places WHERE is_fine(postcode)
    UNION ALL
    SELECT rec, hash(strip, unnest(squares(
        longitude * 111320 * cos(radians(strip * 8 * $metres / 111320)), $metres)))
    FROM (SELECT rec, longitude, unnest(squares(latitude * 111320, $metres)) AS strip
          FROM cleaned_places WHERE is_exact(latitude, longitude))
    UNION ALL
    SELECT rec, hash(phone) FROM phones
), words AS (
    SELECT rec, unnest(string_split(name, ' ')[:8]) AS word FROM cleaned_records
), parts AS (
    SELECT rec, hash(left(replace(name, ' ', ''), 4)) AS part FROM cleaned_records WHERE name NOT NULL
    UNION
    SELECT rec, hash(left(word, 4)) FROM words
    WHERE word NOT IN (SELECT unnest($trades || $name_fillers))
)
SELECT rec, hash(anchor, part) AS mark FROM anchors JOIN parts USING (rec)
UNION ALL
SELECT rec, hash(site) FROM cleaned_places WHERE site NOT NULL;

CREATE TEMP TABLE meetings AS
FROM marks SEMI JOIN (SELECT mark FROM marks GROUP BY mark HAVING min(rec) < max(rec)) USING (mark);

DROP TABLE marks;
