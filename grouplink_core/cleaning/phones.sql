-- A phone is compared as its national number, so that all ways of writing it meet. Numbers of two
-- countries can then collide, which is harmless: a phone links only records whose names agree.
SET VARIABLE calling_codes = $calling_codes;

CREATE OR REPLACE TEMP MACRO without_prefix(digits, prefix) AS
    CASE WHEN starts_with(digits, prefix) THEN digits[length(prefix) + 1:] ELSE digits END;

-- Most numbers are done after these replacements, which cost a third of a pattern.
CREATE OR REPLACE TEMP MACRO unpunctuated(piece) AS
    replace(replace(replace(replace(piece, ' ', ''), '-', ''), '(', ''), ')', '');

INSERT INTO cleaned_values
WITH pieces AS (
    -- A slash or a comma parts two numbers only after a whole one: "089 / 123456" is one number.
    SELECT rec, attribute, country, unnest(
        CASE WHEN regexp_full_match(cell, '[0-9+() -]*') THEN [cell]
             -- A spreadsheet's exponent form, if it has kept all digits but one closing zero.
             WHEN regexp_full_match(cell, '\d\.\d+[eE]\+?\d\d?')
                  AND strpos(lower(cell), 'e') - 2 >= length(printf('%.0f', try_cast(cell AS DOUBLE))) - 1
                 THEN [printf('%.0f', try_cast(cell AS DOUBLE))]
             ELSE list_transform(
                 regexp_split_to_array(
                     regexp_replace(folded(cell), '((?:\d[ ().-]*){7,})(?:[/,]|or )', '\1;', 'g'),
                     '[;|\n]'),
                 -- An extension, a spreadsheet's ".0", or all of a number that it rounded.
                 lambda piece: regexp_replace(piece,
                     '(\d)[ ,(]*(?:[a-z]+[.:= ]*|#)\d{1,6}\)?\s*$|(\d)\.0\s*$|.*\de\+\d+.*|^ext=.*', '\1\2'))
        END) AS piece
    FROM dominant_cells
    WHERE kind = 'phone' AND cell <> ''
), dialled AS (
    SELECT rec, attribute, piece, code, trunk, regexp_replace(unpunctuated(piece), '\D+', '', 'g') AS digits
    FROM pieces LEFT JOIN dialling_rules ON dialling_rules.country = lower(trim(pieces.country))
    WHERE trim(piece) <> ''
), national AS (
    SELECT rec, attribute, piece, ltrim(
        CASE WHEN contains(piece, '+') OR starts_with(digits, '00')
                 THEN regexp_replace(ltrim(digits, '0'), getvariable('calling_codes'), '')
             WHEN length(digits) > 10 AND NOT starts_with(digits, '0')
                  AND coalesce(starts_with(digits, code), true)  -- it has lost its plus
                 THEN regexp_replace(digits, getvariable('calling_codes'), '')
             WHEN length(digits) > 9 THEN without_prefix(digits, trunk)
             ELSE digits
        END, '0') AS number
    FROM dialled
), judged AS (
    SELECT *, length(number) < 6 OR ltrim(number, number[1]) = ''
              OR (length(number) > 7 AND starts_with('1234567890', number)) AS placeholder
    FROM national
)
SELECT rec, attribute, 'phone',
       CASE WHEN placeholder THEN trim(piece)
            WHEN $exchanges THEN left(number, length(number) - 4) || 'xxxx'
            ELSE number END,
       NULL, if(placeholder, 'placeholder', NULL), NULL
FROM judged;
