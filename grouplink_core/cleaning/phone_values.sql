-- Writes the numbers of `dialled`, with the doubtful ones as phonenumbers read them.

CREATE OR REPLACE TEMP MACRO compared(number, exchanges) AS
    if(exchanges, left(number, length(number) - 4) || 'xxxx', number);

INSERT INTO cleaned_values
WITH settled AS NOT MATERIALIZED (
    SELECT * REPLACE (coalesce(answer, number) AS number) FROM dialled LEFT JOIN settled_doubts USING (doubt)
), judged AS NOT MATERIALIZED (
    SELECT *, looks_made_up(number) AND NOT coalesce(answer NOT NULL AND doubt[3] = '?', false)
              OR ltrim(number, number[1]) = '' AS placeholder,
           compared(number, $exchanges) AS value
    FROM settled
), ignored AS (
    SELECT country, value, min(-1 - rec) AS fix
    FROM (SELECT rec, country, value FROM judged WHERE rec < 0 AND NOT placeholder
          UNION ALL
          -- The report gives a phone as it was compared, which must not be read again.
          SELECT -1 - fix, country, unnest([trim(value), compared(trim(value), $exchanges)])
          FROM value_fixes JOIN (SELECT DISTINCT -1 - rec AS fix, country FROM dialled WHERE rec < 0) USING (fix))
    GROUP BY country, value
)
SELECT rec, attribute, 'phone', if(placeholder, trim(piece), value), NULL,
       CASE WHEN placeholder THEN 'placeholder' WHEN fix NOT NULL THEN 'fix' END, if(placeholder, NULL, fix)
FROM judged LEFT JOIN ignored USING (country, value) WHERE rec >= 0;

DROP TABLE dialled;
