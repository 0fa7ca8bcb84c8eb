-- A phone is compared as its national number, so that all ways of writing it meet. Numbers of two
-- countries can then collide, which is harmless: a phone links only records whose names agree.

-- A spreadsheet may have rounded a long number to six digits.
CREATE OR REPLACE TEMP MACRO looks_made_up(number) AS
    strlen(number) < 6 OR strlen(number) > 7 AND starts_with('1234567890', number)
    OR strlen(number) > 10 AND ends_with(number, '000000');

CREATE OR REPLACE TEMP MACRO is_one_digit(number) AS
    CASE WHEN ends_with(number, left(number, 1)) THEN ltrim(number, left(number, 1)) = '' ELSE false END;

CREATE OR REPLACE TEMP MACRO compared(number, exchanges) AS if(exchanges, left(number, -4) || 'xxxx', number);

CREATE OR REPLACE TEMP VIEW numbers AS
SELECT rec, attribute, piece, dialled.region, national || tail AS number,
       looks_made_up(number) AND NOT is_real OR is_one_digit(number) AS placeholder
FROM dialled JOIN heads
    ON heads.head = dialled.head AND heads.kept = strlen(tail) AND heads.region IS NOT DISTINCT FROM dialled.region;

INSERT INTO cleaned_values
WITH ignored AS (
    SELECT region, value, min(fix) AS fix
    FROM (SELECT fix, region,
                 -- The report gives a phone as it was compared, which must not be read again.
                 unnest([if(placeholder, NULL, compared(number, $exchanges)),
                         trim(value), compared(trim(value), $exchanges)]) AS value
          FROM (FROM numbers WHERE rec < 0) JOIN value_fixes ON fix = -1 - rec)
    GROUP BY region, value
), own AS (
    SELECT *, if(placeholder, trim(piece), compared(number, $exchanges)) AS value FROM numbers WHERE rec >= 0
)
SELECT rec, attribute, 'phone', own.value, NULL,
       CASE WHEN placeholder THEN 'placeholder' WHEN fix NOT NULL THEN 'fix' END, fix
FROM own LEFT JOIN ignored ON ignored.value = own.value AND ignored.region IS NOT DISTINCT FROM own.region;

DROP TABLE dialled;
