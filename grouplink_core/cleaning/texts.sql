-- An address keeps its commas and semicolons. Other text may hold several values.
INSERT INTO cleaned_values
WITH pieces AS (
    SELECT rec, attribute, kind,
           unnest(if(kind = 'address', [cell], string_split(cell, ';'))) AS piece
    FROM dominant_cells
    WHERE kind IN ('address', 'text')
), worded AS (
    SELECT *, words(text) AS words FROM (SELECT *, folded(piece) AS text FROM pieces WHERE trim(piece) <> '')
), cleaned AS (
    SELECT *, meant(words) AS value FROM worded
)
SELECT rec, attribute, kind, coalesce(value, trim(piece)), NULL,
       if(value IS NULL OR list_contains($placeholder_values, value) OR trim(value, '0 ') = '',
          'placeholder', NULL), NULL
FROM cleaned;
