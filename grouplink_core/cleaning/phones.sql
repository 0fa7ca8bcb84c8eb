-- A phone is compared as its national number, so that all ways of writing it meet. Numbers of two
-- countries can then collide, which is harmless: a phone links only records whose names agree.
SET VARIABLE calling_codes = $calling_codes;
SET VARIABLE exchanges = $exchanges;

-- Letters are dialled where the digits before them are too few for a number, or run into them.
CREATE OR REPLACE TEMP MACRO keyed(piece) AS CASE
    WHEN regexp_full_match(piece, '\W*(?:(?:\d\W*){3,6}|(?:\d\W*){6,8}\d[.-]?|\+?1\W*8(?:\d\W*){5})[a-z](?:[ .-]?[a-z\d])+\W*')
        THEN regexp_replace(
            translate(regexp_replace(piece, '[^a-z\d+]', '', 'g'),
                      'abcdefghijklmnopqrstuvwxyz', '22233344455566677778889999'),
            -- A free number's word may be longer than the number.
            '^(\+?1?8(?:00|33|44|55|66|77|88)\d{7})\d+', '\1')
    ELSE piece END;

-- A slash, a comma or a label parts two numbers only after a whole one: "089 / 123456" is one.
CREATE OR REPLACE TEMP MACRO phones_in(cell) AS regexp_split_to_array(
    regexp_replace(
        regexp_replace(replace(folded(cell), 'ー', '-'), '((?:\d[ ().-]*){7,})(?:[/,、]|or )', '\1;', 'g'),
        '((?:\d[ ().-]*){7,})\pL[\pL\pM .:]*((?:[ ().+-]*\d){7})', '\1;\2', 'g'),
    '[;|\n]');

-- Takes off an extension, a spreadsheet's ".0", all of a number that it rounded, or a label before it.
-- Inside a lambda, such a pattern would be compiled anew for every 2,048 rows.
CREATE OR REPLACE TEMP MACRO bare_phone(piece) AS regexp_replace(piece,
    '((?:\d[ ()./-]*){5,}\d)[ ,(]*(?:\pL[\pL\pM .:=#-]*|[#~*] ?)\d{1,6}\)?(?: \D*)?$|(\d)\.0\s*$'
    || '|.*\de\+\d+.*|^ *(?:\pL[\pL\pM .:=#]*\d{1,5} *$|[a-z]+[.:]? *([\d(+]))', '\1\2\3');

-- `lengths` has a bit for each length that a national number can have.
CREATE OR REPLACE TEMP MACRO fits(lengths, size) AS (lengths >> greatest(0, least(size, 30))) & 1 = 1;

-- A spreadsheet may have rounded a long number to six digits.
CREATE OR REPLACE TEMP MACRO looks_made_up(number) AS
    strlen(number) < 6 OR strlen(number) > 7 AND starts_with('1234567890', number)
    OR strlen(number) > 10 AND ends_with(number, '000000');

CREATE OR REPLACE TEMP MACRO compared(number) AS
    if(getvariable('exchanges'), left(number, length(number) - 4) || 'xxxx', number);

CREATE OR REPLACE TEMP VIEW phone_pieces AS
WITH looked_at AS (
    SELECT rec, attribute, country, regexp_full_match(cell, '[+( ]*\d[0-9+() -]*|\d{3}\.\d{3}\.\d{4}') AS is_plain,
           if(is_plain, cell, trim(cell)) AS trimmed
    FROM dominant_cells WHERE kind = 'phone' AND cell <> ''
), split AS (
    SELECT rec, attribute, country, is_plain, unnest(
        CASE WHEN is_plain THEN [trimmed]
             -- A spreadsheet's exponent form, if it has kept all digits but one closing zero.
             WHEN regexp_full_match(trimmed, '\d\.\d+[eE]\+?\d\d?')
                  AND strpos(lower(trimmed), 'e') - 2 >= length(printf('%.0f', try_cast(trimmed AS DOUBLE))) - 1
                 THEN [printf('%.0f', try_cast(trimmed AS DOUBLE))]
             ELSE phones_in(trimmed)
        END) AS piece
    FROM looked_at
), bared AS (
    SELECT * REPLACE (if(is_plain, piece, bare_phone(piece)) AS piece) FROM split
), pieces AS (
    SELECT * REPLACE (if(is_plain, piece, keyed(piece)) AS piece) FROM bared
)
FROM pieces WHERE CASE WHEN is_plain THEN true ELSE regexp_matches(piece, '[^\pZ]') END;

CREATE OR REPLACE TEMP VIEW homes AS SELECT cell, region, true AS is_stated FROM countries WHERE region NOT NULL;

CREATE TEMP TABLE ignored_numbers (country VARCHAR, value VARCHAR, fix BIGINT);

-- `located` names a view of `phone_pieces` with their `homes`.
CREATE OR REPLACE TEMP MACRO numbers_of(located) AS TABLE
WITH planned AS (
    SELECT rec, piece, attribute, coalesce(is_stated, false) AS is_stated,
           coalesce(region, (FROM home_country)) AS region, digits_of(piece) AS digits
    FROM query_table(located)
), coded AS (
    SELECT *, strlen(digits) AS size,
           CASE WHEN contains(piece, '+') OR starts_with(digits, '00') AND coalesce(exit = '00', true)
                THEN regexp_extract(ltrim(digits, '0'), getvariable('calling_codes')) END AS dialled_code
    FROM planned LEFT JOIN dialling_plans USING (region)
), abroad AS (
    SELECT code AS dialled_code, bit_or(lengths) AS lengths_there FROM dialling_plans GROUP BY code
), read AS (
    SELECT *, CASE
        WHEN dialled_code NOT NULL THEN ltrim(ltrim(digits, '0')[length(dialled_code) + 1:], '0')
        WHEN starts_with(digits, code) AND fits(lengths, size - length(code)) AND NOT fits(lengths, size)
            THEN digits[length(code) + 1:]
        WHEN starts_with(digits, trunk) AND fits(lengths, size - length(trunk))
             AND (trunk[1] = '0' OR NOT fits(lengths, size)) AND NOT starts_with(digits, '00')
            THEN digits[length(trunk) + 1:]
        WHEN starts_with(digits, code) AND fits(lengths, size - length(code))
             OR starts_with(digits, trunk) AND fits(lengths, size - length(trunk))
             OR starts_with(digits, '00') OR starts_with(digits, exit) THEN NULL
        -- Where numbers have nearly any length, a long one may as well be a stranger's.
        WHEN NOT is_stated AND size > 10 AND digits[1] <> '0' AND lengths >> 13 > 0 THEN NULL
        WHEN fits(lengths, size) AND NOT coalesce(starts_with(digits, trunk) AND trunk[1] = '0', false)
            THEN digits
        -- A local number, or one of another country.
        WHEN NOT adds_digits AND (lengths >> least(size, 30) > 0 OR digits[1] = '0' AND trunk[1] <> '0')
            THEN digits
    END AS plain
    FROM coded LEFT JOIN abroad USING (dialled_code)
), guessed AS (
    SELECT *, coalesce(plain, CASE
        WHEN starts_with(digits, '00')
            THEN regexp_replace(ltrim(digits, '0'), getvariable('calling_codes'), '')
        WHEN size > 10 AND digits[1] <> '0' AND (NOT is_stated OR starts_with(digits, code))  -- a lost plus
            THEN regexp_replace(digits, getvariable('calling_codes'), '')
        ELSE digits END) AS padded,
           if(starts_with(padded, '0'), ltrim(padded, '0'), padded) AS number
    FROM read
), doubted AS (
    -- A country and a sign that `phones.py` knows, and what was dialled.
    SELECT *, CASE
        WHEN size NOT BETWEEN 4 AND 20 THEN NULL
        WHEN looks_made_up(number)
            THEN CASE WHEN dialled_code NOT NULL THEN 'ZZ?+' || ltrim(digits, '0')
                      WHEN is_stated THEN region || '?' || digits END
        WHEN dialled_code IS NULL THEN if(plain IS NULL, region || if(is_stated, '!', '?') || digits, NULL)
        WHEN NOT fits(lengths_there, length(number)) THEN 'ZZ!+' || ltrim(digits, '0')
    END AS doubt
    FROM guessed
), answered AS (
    SELECT *, CASE WHEN doubt NOT NULL THEN settled(doubt) END AS answer, coalesce(answer, number) AS national
    FROM doubted
)
SELECT rec, attribute, if(is_stated, region, '') AS country, piece, compared(national) AS value,
       looks_made_up(national) AND NOT coalesce(answer NOT NULL AND doubt[3] = '?', false)
       OR CASE WHEN ends_with(national, left(national, 1)) THEN ltrim(national, left(national, 1)) = '' ELSE false END
       AS placeholder
FROM answered;
