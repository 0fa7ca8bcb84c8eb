-- Each record's name as the input writes it, after any `set`.
CREATE OR REPLACE TEMP VIEW written_names AS
WITH renamed AS (
    SELECT record_id, arg_max_null(value, fix) AS name FROM value_fixes
    WHERE action = 'set' AND column_name = getvariable('name_column') GROUP BY record_id
)
SELECT rec, record_id, if(renamed.record_id IS NULL, name_cells.name, renamed.name) AS name
FROM name_cells LEFT JOIN renamed USING (record_id);

-- A name without stray spaces, and without a store number at its end. To look first costs less.
CREATE OR REPLACE TEMP MACRO tidied(name) AS CASE
    WHEN regexp_matches(name, '^[\s\pZ]|[\s\pZ]$|[\s\pZ]{2}|[\t\r\n\x{a0}#]') THEN trim(regexp_replace(
        regexp_replace(name, '(\S)[\s\pZ]*#[\s\pZ]*\d+[\s\pZ]*$', '\1'), '[\s\pZ]{2,}|[\t\r\n\x{a0}]', ' ', 'g'))
    ELSE name END;

CREATE OR REPLACE TEMP MACRO squashed(text) AS
    regexp_replace(replace(lower(strip_accents(text)), 'ß', 'ss'), ' and |[^\pL\pN]', '', 'g');
