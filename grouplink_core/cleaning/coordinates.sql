-- Macros that read coordinates and the parts of an address from cells.

-- Degrees, minutes and seconds, with a sign or a point of the compass. "O" is oeste or ouest.
CREATE OR REPLACE TEMP MACRO sexagesimal(cell) AS
    if(regexp_matches(cell, '^\s*[-−SW]|[SWO]\s*$'), -1, 1) * list_sum(list_transform(
        regexp_extract_all(replace(cell, ',', '.'), '\d+(?:\.\d+)?')[:3],
        lambda part, place: try_cast(part AS DOUBLE) / 60 ** (place - 1)));

CREATE OR REPLACE TEMP MACRO angle(cell) AS coalesce(
    try_cast(cell AS DOUBLE),
    CASE WHEN regexp_matches(cell, '[°º]|^\s*[NSEW]|\d\s*[NSEWO]\s*$') THEN sexagesimal(cell)
         -- Spreadsheets write a negative number in brackets, or with the sign after it.
         WHEN regexp_matches(cell, '^\([\d.,]+\)$|\d-$') THEN -sexagesimal(cell)
         ELSE try_cast(translate(cell, ',−－．０１２３４５６７８９', '.--.0123456789') AS DOUBLE) END);

CREATE OR REPLACE TEMP MACRO numbers_in(cell) AS regexp_extract_all(
    regexp_replace(cell, '(?s)^SRID=\d+;|^.*?coordinates', ''), '-?\d+(?:\.\d+)?');

-- Of a line or an outline, the middle of its extent. A third number in each corner is a height.
CREATE OR REPLACE TEMP MACRO middle(shape, place) AS list_transform(
    [list_transform(
        regexp_extract_all(
            regexp_replace(shape, '(?s)^.*?coordinates', ''),
            '(-?[\d.]+)(?: |,\s*)(-?[\d.]+)(?:(?: |,\s*)-?[\d.]+\s*\]| -?[\d.]+)?', place),
        lambda number: try_cast(number AS DOUBLE))],
    lambda numbers: (list_min(numbers) + list_max(numbers)) / 2)[1];

-- The first or second number of a point, however it is written, or the one that `key` names.
CREATE OR REPLACE TEMP MACRO ordinate(cell, place, key) AS CASE
    WHEN starts_with(cell, 'POINT (') THEN try_cast(split_part(rtrim(cell[8:], ')'), ' ', place) AS DOUBLE)
    WHEN regexp_matches(cell, '(?i)polygon|linestring|multipoint') THEN middle(cell, place)
    WHEN regexp_matches(cell, '^0[01][0-9A-Fa-f]{40,}$')
        THEN middle(try(ST_GeomFromWKB(from_hex(cell))::VARCHAR), place)
    WHEN regexp_matches(cell, '(?i)\blat') THEN try_cast(
        regexp_extract(cell, '(?i)\b' || key || '\w*\W*?[:=][\s''"]*(-?[\d.]+)', 1) AS DOUBLE)
    WHEN regexp_matches(cell, '[°º]')
        THEN sexagesimal(regexp_extract_all(cell, '-?[\d.]+\s*[°º](?:\s*[\d.]+\s*[''"′″’”]+)*\s*[NSEWO]?')[place])
    WHEN regexp_matches(cell, '^[^.]*\d,\d+[,; ]+-?\d+,\d')
        THEN angle(regexp_extract_all(cell, '-?\d+,\d+')[place])
    ELSE try_cast(numbers_in(cell)[place] AS DOUBLE) END;

-- What is not degrees is no place. A latitude past the pole was typed in the other's column.
CREATE OR REPLACE TEMP MACRO northing(north, east) AS
    CASE WHEN abs(north) <= 90 THEN if(abs(east) <= 180, north, NULL)
         WHEN abs(north) <= 180 AND abs(east) <= 90 THEN east END;

CREATE OR REPLACE TEMP MACRO easting(north, east) AS
    CASE WHEN abs(north) <= 90 THEN if(abs(east) <= 180, east, NULL)
         WHEN abs(north) <= 180 AND abs(east) <= 90 THEN north END;

CREATE OR REPLACE TEMP MACRO ending_point(cell) AS
    regexp_extract(cell, '\(-?\d+\.\d+, ?-?\d+\.\d+\)\s*$');

CREATE OR REPLACE TEMP MACRO without_point(cell) AS
    regexp_replace(cell, '\s*\(-?\d+\.\d+, ?-?\d+\.\d+\)\s*$', '');

-- A gap in a column of house numbers makes pandas write 12.0, and R writes NA in the gap.
CREATE OR REPLACE TEMP MACRO address_part(cell) AS
    CASE WHEN ends_with(cell, '.0') THEN cell[:-3]
         WHEN cell NOT IN ('', 'NA', 'N/A', 'nan', 'NULL', 'null') THEN cell END;
