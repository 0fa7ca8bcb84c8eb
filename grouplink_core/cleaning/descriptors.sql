-- The parts of a bank's descriptor. The patterns are from descriptors.py. Reads `given`.
SET VARIABLE descriptor_patterns = $patterns;
CREATE OR REPLACE TEMP MACRO descriptor_pattern(key) AS getvariable('descriptor_patterns')[key];

-- Without the listed processors, wallets and kinds of payment.
CREATE OR REPLACE TEMP MACRO without_notes(text) AS regexp_replace(text, descriptor_pattern('before'), '');

-- What may be a date or a receipt's number at the start, and its shape: "slip0000" for "SLIP4711".
CREATE OR REPLACE TEMP MACRO serial(text) AS regexp_extract(text, descriptor_pattern('serial'));
CREATE OR REPLACE TEMP MACRO shape(serial) AS
    CASE WHEN serial <> '' THEN regexp_replace(lower(rtrim(serial, ' -')), '^\d\d ?[a-z]{3}$|\d+', '0', 'g') END;
CREATE OR REPLACE TEMP MACRO after_serial(text, serial) AS without_notes(substr(text, length(serial) + 1));

-- The two sides of the first star or colon. The front keeps that sign.
CREATE OR REPLACE TEMP MACRO front(text) AS
    CASE WHEN contains(text, '*') OR contains(text, ':')
         THEN nullif(lower(regexp_replace(regexp_extract(text, '^[^*:]*\pL[^*:]*[*:]'), '[ _]+([*:])', '\1')), '') END;
CREATE OR REPLACE TEMP MACRO tail(text) AS regexp_replace(text, '^[^*:]*[*: ]+', '');

CREATE OR REPLACE TEMP TABLE descriptors AS
SELECT DISTINCT cell AS written FROM given
WHERE if(regexp_matches(cell, descriptor_pattern('any_part')), NOT regexp_matches(cell, descriptor_pattern('own_name')), false);
