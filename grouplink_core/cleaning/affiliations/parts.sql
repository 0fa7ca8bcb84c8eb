-- Gives each record the parts of its line. Reads: cells, lines, line_pieces, piece_parts.

-- How surely a part is a whole organisation, by its own words. 1 is the surest.
CREATE OR REPLACE TEMP MACRO standing(kind, scope, shape, words) AS CASE
    WHEN kind IN ('street', 'region', 'country', 'none') THEN NULL
    WHEN kind = 'university' THEN CASE WHEN scope <> 'common' THEN 1 WHEN length(shape) > 1 THEN 2 ELSE 7 END
    -- "Kansas Department of Health" is a government's, and no unit of anything.
    WHEN kind = 'unit' AND regexp_matches(shape, '^[qNpk]*[Rc][qk]*D.') THEN 4
    WHEN kind = 'unit' THEN if(regexp_matches(shape, '^[qNp]*[Xc]|^[pw]+q*D.'), 7, 9)
    WHEN kind = 'name' THEN if(scope = 'common', 9, 6)
    WHEN kind = 'acronym' THEN 7
    WHEN kind = 'company' THEN 2
    WHEN scope = 'common' THEN if(kind IN ('hospital', 'college'), 7, 8)
    -- An institute of technology is a university.
    WHEN kind = 'institute' AND regexp_matches(shape, '^[^f]+I[fq]+[wRc]*$')
         AND regexp_matches(words, 'institute (?:science )?technology') THEN 1
    WHEN kind = 'academy' THEN 2
    WHEN kind = 'hospital' THEN 3
    -- After "Institute of", a word that we do not know is more often a field than a place.
    WHEN regexp_matches(shape, '^[qf]*[CISML]') THEN 7
    WHEN kind IN ('college', 'body') THEN 3
    WHEN kind = 'institute' THEN 4
    ELSE 5 END;

-- A full stop after a proper or a long word ends a sentence, and not an abbreviation.
CREATE OR REPLACE TEMP MACRO without_stop(text, shape) AS
    CASE WHEN NOT ends_with(text, '.') THEN text
         WHEN shape[-1] IN ('w', 'e', 'c', '=') THEN regexp_replace(text, '([^ .]{5})\.$', '\1')
         ELSE regexp_replace(text, '([^ .]{8})\.$', '\1') END;

CREATE TEMP TABLE described_parts AS
WITH stripped AS (
    SELECT * REPLACE (rtrim(written) AS written) FROM piece_parts
), tidied AS (
    SELECT text, start, attached, scope, translate(shape, if(kind = 'university', 'evd', 'ev'), 'www') AS shape, words, initials,
           if(kind = 'name' AND starts_with(text, '(') AND starts_with(shape, 'X'), 'acronym', kind) AS kind,
           CASE WHEN strlen(written) = length(written) AND written[-1] BETWEEN 'a' AND 'z' THEN written
                ELSE without_stop(rtrim(replace(written, chr(8203), ''), ' *†‡§¶#“”"‘’-'), shape) END AS written,
           CASE WHEN kind NOT IN ('country', 'region') THEN NULL
                WHEN words = 'new mexico' THEN 'usa'
                WHEN words = 'new south wales' THEN 'australia'
                ELSE nullif(split_part(rtrim(country), ' ', -1), '') END AS country
    FROM stripped JOIN distinct_pieces ON piece = distinct_pieces.rowid
    WHERE kind <> 'postcode' AND words <> ''
)
SELECT text, start, starts_with(text, ';') AND start = 0 AS opens, attached,
       md5_number_lower(concat_ws('|', kind, scope, shape, written)) AS part, kind, scope,
       standing(kind, scope, shape, words) AS standing, shape, words, initials, written, country
FROM (FROM tidied OFFSET 0);

INSERT INTO affiliation_parts BY NAME
SELECT rec, least(place, 30000) * 1000 + least(start, 999) AS position, described_parts.* EXCLUDE (text, start)
FROM cells
JOIN lines ON line = name
JOIN line_pieces ON line_number = lines.rowid
JOIN described_parts ON described_parts.text = line_pieces.text;

CREATE TEMP TABLE surest_parts AS
SELECT rec, arg_min(written, standing::BIGINT << 32 | position) AS surest
FROM affiliation_parts WHERE standing NOT NULL GROUP BY rec;

CREATE TEMP TABLE inline_addresses AS
SELECT rec, addresses AS cell FROM cells JOIN lines ON line = name WHERE addresses NOT NULL
UNION ALL
-- An `ignore`, which is numbered below zero, names a domain of the lines without its "@".
SELECT rec, name FROM cells WHERE rec < 0 AND regexp_full_match(name, '[\w-]+(?:\.[\w-]+)+');

DELETE FROM affiliation_parts WHERE rec < 0;

DROP TABLE lines;
DROP TABLE line_pieces;
DROP TABLE distinct_pieces;
DROP TABLE piece_parts;
DROP TABLE described_parts;
