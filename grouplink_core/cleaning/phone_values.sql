-- Writes the records' numbers.
CREATE OR REPLACE TEMP VIEW own_phones AS FROM phone_pieces LEFT JOIN homes ON cell = country WHERE rec >= 0;

INSERT INTO cleaned_values
SELECT rec, attribute, 'phone', if(placeholder, trim(piece), value), NULL,
       CASE WHEN placeholder THEN 'placeholder' WHEN fix NOT NULL THEN 'fix' END, if(placeholder, NULL, fix)
FROM numbers_of('own_phones') LEFT JOIN ignored_numbers USING (country, value);
