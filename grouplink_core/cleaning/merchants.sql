-- The part of each descriptor that names the merchant. Reads `descriptors` and `name_fronts`.
INSERT INTO merchants
WITH unnoted AS (
    SELECT written, without_notes(written) AS text FROM descriptors
), opened AS (
    SELECT *, serial(text) AS serial FROM unnoted
), undated AS (
    SELECT written, if(kind IS NULL, text, after_serial(text, serial)) AS text
    FROM opened LEFT JOIN name_fronts ON name_fronts.front = shape(serial)
), sided AS (
    SELECT written, CASE kind WHEN 'processor' THEN without_notes(tail(text))
                              WHEN 'company' THEN split_part(text, '*', 1) ELSE text END AS text
    FROM undated LEFT JOIN name_fronts ON name_fronts.front = front(text)
), cut AS (
    SELECT written, regexp_replace(text, descriptor_pattern('after'), '') AS text FROM sided
)
-- Where only a number is left, the processor is all that is known.
SELECT written, CASE WHEN text = written THEN text WHEN regexp_matches(text, '\pL\pL|\pL\d|\d\pL') THEN text
                     ELSE split_part(written, '*', 1) END
FROM cut;
