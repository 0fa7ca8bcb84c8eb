-- An address keeps its commas and semicolons. Other text may hold several values.
CREATE OR REPLACE TEMP MACRO is_placeholder(value) AS
    CASE WHEN value IS NULL OR list_contains(getvariable('placeholder_values'), value) THEN true
         WHEN value < '1' THEN regexp_full_match(value, '[0 ]*') ELSE false END;
SET VARIABLE placeholder_values = $placeholder_values;

-- Nearly every address was cleaned with its place.
CREATE OR REPLACE TEMP VIEW cleaned_addresses AS
SELECT rec, address FROM cleaned_places WHERE NOT is_placeholder(address);

INSERT INTO cleaned_values (rec, attribute, kind, value) SELECT rec, $address, 'address', address FROM cleaned_addresses;

INSERT INTO cleaned_values
WITH pieces AS (
    SELECT rec, attribute, kind,
           unnest(if(kind = 'address', [cell], string_split(cell, ';'))) AS piece
    FROM (FROM dominant_cells WHERE kind = 'text'
          UNION ALL
          FROM (FROM dominant_cells WHERE kind = 'address') ANTI JOIN cleaned_addresses USING (rec))
), worded AS (
    SELECT *, words(text) AS words FROM (SELECT *, folded(piece) AS text FROM pieces WHERE ltrim(piece) <> '')
), cleaned AS (
    SELECT *, meant(words) AS value FROM worded
)
SELECT rec, attribute, kind, coalesce(value, trim(piece)), NULL, if(is_placeholder(value), 'placeholder', NULL), NULL
FROM cleaned;
