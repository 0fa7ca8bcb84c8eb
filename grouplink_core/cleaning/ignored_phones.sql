-- An `ignore` has no country, so it is read as each record's own would be.
CREATE OR REPLACE TEMP VIEW ignored_phones AS
FROM (FROM phone_pieces WHERE rec < 0), (SELECT region, is_stated FROM homes UNION SELECT NULL, NULL);

INSERT INTO ignored_numbers
WITH ignored AS MATERIALIZED (FROM numbers_of('ignored_phones'))
SELECT country, value, min(-1 - rec)
FROM (SELECT rec, country, value FROM ignored WHERE NOT placeholder
      UNION ALL
      -- The report gives a phone as it was compared, which must not be read again.
      SELECT -1 - fix, country, unnest([trim(value), compared(trim(value))])
      FROM value_fixes JOIN (SELECT DISTINCT -1 - rec AS fix, country FROM ignored) USING (fix))
GROUP BY country, value;
