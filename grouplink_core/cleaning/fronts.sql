-- Tells from the whole input what the fronts of its names are. Reads `given` and `descriptors`.

CREATE TEMP TABLE unnoted AS
SELECT text, serial(text) AS serial FROM (SELECT DISTINCT without_notes(written) AS text FROM descriptors);

CREATE OR REPLACE TEMP MACRO rows_called(texts) AS TABLE
SELECT lower(cell) AS text, count(*) AS holders FROM given WHERE lower(cell) IN (FROM query_table(texts)) GROUP BY ALL;

-- A date or a receipt's number changes from name to name, as "Auto2000" and "24/07 Tyres" do not.
-- After a word with a number come names, or the word is the brand, as in "KFC1234 Leeds".
INSERT INTO name_fronts
WITH opened AS (
    SELECT serial, lower(substr(text, length(serial) + 1)) AS rest FROM unnoted WHERE serial <> ''
), rests AS (
    SELECT rest FROM opened
), counted AS (
    SELECT *, count(*) OVER (PARTITION BY serial) AS names FROM opened LEFT JOIN rows_called('rests') ON text = rest
)
SELECT shape(serial) AS shape, 'serial' FROM counted GROUP BY ALL
HAVING count(DISTINCT serial) >= 3 AND 2 * max(names) <= count(*)
   AND (count(DISTINCT text) >= 2 OR NOT regexp_matches(shape, '\pL'));

CREATE TEMP TABLE sides AS
WITH undated AS (
    SELECT if(kind IS NULL, text, after_serial(text, serial)) AS text
    FROM unnoted LEFT JOIN name_fronts ON name_fronts.front = shape(serial)
)
SELECT front(text) AS front, lower(trim(tail(text))) AS tail, bool_or(regexp_matches(text, ' \*|\* ')) AS is_spaced
FROM undated WHERE front(text) NOT NULL GROUP BY ALL;

INSERT INTO name_fronts
WITH either_side AS (
    SELECT tail FROM sides UNION SELECT front[:-2] FROM sides
), alone AS (
    FROM rows_called('either_side')
), described AS (
    SELECT *, count(*) OVER (PARTITION BY tail) > 1 AS is_shared FROM sides
), counts AS (
    SELECT front, ends_with(front, '*') AS is_star, count(*) AS tails, bool_or(is_spaced) AS is_spaced,
           count(DISTINCT split_part(tail, ' ', 1)) AS first_words,
           count_if(NOT regexp_matches(tail, '(?:^|[^\pL\pN])\pL{2,}(?:$|[^\pL\pN])|\pL{5}')) AS codes,
           count_if(is_shared AND holders IS NULL) AS products,
           -- A colon also sets off a branch, which may be called as some other row is.
           count_if(coalesce(holders, 0) >= if(ends_with(front, '*'), 1, 2)) AS sellers,
           front[:-2] IN (SELECT text FROM alone) AS is_name
    FROM described LEFT JOIN alone ON alone.text = tail GROUP BY front
), judged AS (
    SELECT front, CASE
        WHEN 2 * codes >= tails THEN 'company'
        WHEN sellers >= 2 AND NOT is_name THEN 'processor'
        WHEN tails < 10 AND 2 * products > tails THEN 'company'
        -- Card networks give a processor up to three letters. Outside a statement it may be "Wal*Mart".
        WHEN is_star AND count_if(is_star) OVER () >= 3
             AND (length(front) IN (3, 4) OR first_words >= 10 AND NOT is_name) THEN 'processor'
        WHEN length(front) > 4 AND (is_name OR is_spaced OR first_words > 1) THEN 'company' END AS kind
    FROM counts
)
-- After a company's colon comes a branch, and that is kept.
FROM judged WHERE kind = 'processor' OR kind = 'company' AND ends_with(front, '*');

INSERT INTO name_fronts VALUES (NULL, NULL);

DROP TABLE unnoted;
DROP TABLE sides;
