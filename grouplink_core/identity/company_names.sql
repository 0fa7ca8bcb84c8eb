-- The name of each company of `exported`: its usual name, as one of its rows writes it.

CREATE OR REPLACE TEMP TABLE company_cells AS
SELECT key, cleaned.name AS cleaned, exported.name AS cell, count(*) AS n
FROM exported JOIN cleaned_records cleaned USING (rec) WHERE cleaned.name NOT NULL GROUP BY ALL;

-- The first words of most rows are the name, if some row ends there or they go on in many ways:
-- "Acme" for "Acme 12", "Acme Leeds" and the like. A name does not end in a word such as "of".
CREATE OR REPLACE TEMP TABLE company_labels AS
WITH spelt AS MATERIALIZED (
    SELECT key, cleaned, sum(n) AS n, sum(sum(n)) OVER (PARTITION BY key) AS size FROM company_cells GROUP BY key, cleaned
), begun AS (
    SELECT *, unnest(range(1, least(len(words), 12) + 1)) AS place FROM (SELECT *, string_split(cleaned, ' ') AS words FROM spelt WHERE n < size)
), prefixes AS (
    SELECT key, array_to_string(words[:place], ' ') AS prefix, arg_max(cleaned, (place = len(words), n, cleaned)) AS cleaned
    FROM begun GROUP BY key, prefix
    HAVING 2 * sum(n) > any_value(size)
       AND (bool_or(place = len(words)) OR count(DISTINCT words[place + 1]) > 3 AND prefix NOT SIMILAR TO '.* [a-z]{1,3}')
)
SELECT key, coalesce(best[2], usual) AS label, coalesce(best[3], usual) AS cleaned
FROM (SELECT key, arg_max(cleaned, (n, length(cleaned), cleaned)) AS usual FROM spelt GROUP BY key)
LEFT JOIN (SELECT key, max((length(prefix), prefix, cleaned)) AS best FROM prefixes GROUP BY key) USING (key);

-- A cell keeps its legal form. It loses what a bank or a till put around the name.
CREATE OR REPLACE TEMP TABLE group_names AS
WITH located AS (
    SELECT *, lower(strip_accents(cell)) AS plain, string_split(label, ' ') AS words,
           nullif(strpos(plain, left(words[1], 4)), 0) AS start, right(words[-1], 3) AS ending,
           start + length(replace(label, ' ', '')) - length(ending) AS earliest
    FROM company_labels JOIN company_cells USING (key, cleaned)
), cut AS (
    SELECT *, earliest + nullif(strpos(plain[earliest:], ending), 0) + length(ending) - 2 AS stop,
           label <> cleaned OR regexp_matches(plain[:start - 1] || plain[stop + 1:], '[\d*#:]|\.[a-z]{2}|www') AS has_more
    FROM located
)
-- Of equally common ones the greatest is taken, which is "Boots" and not "BOOTS".
SELECT key, arg_max(name, (stop NOT NULL, n, name)) AS group_name
FROM (SELECT *, tidied(if(has_more AND stop NOT NULL, cell[start:stop], cell)) AS name FROM cut) GROUP BY key;
