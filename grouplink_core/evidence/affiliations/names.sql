-- The distinct ways in which organisations are mentioned, each with the key of its name.
-- Reads: mentions, parts.

-- A name is its words in any order. "Georgia Tech" and "Politecnico" leave their heads unsaid.
CREATE OR REPLACE TEMP MACRO sorted_words(words) AS array_to_string(list_sort(list_distinct(string_split(
    CASE WHEN contains(words, 'technology') THEN trim(replace(' ' || words || ' ', ' institute ', ' '))
         WHEN contains(words, 'polytechnic') THEN trim(replace(' ' || words || ' ', ' university ', ' '))
         WHEN contains(words, 'centre hospital') THEN regexp_replace(words, 'centre hospital(?: regional)?', 'hospital')
         ELSE replace(words, 'medicine centre', 'hospital') END, ' '))), ' ');

CREATE TEMP TABLE forms AS
SELECT part, rank, runs_on, nearest, attached, furthest, country, acronym, count(*) AS n
FROM mentions GROUP BY ALL;

-- "Jiao Tong" and "Jiaotong" take the key of the commoner.
CREATE TEMP TABLE names AS
SELECT part, kind, scope, shape, words, initials, written, n, runs_on,
       sorted_words(first(words ORDER BY n DESC, words) OVER (PARTITION BY replace(words, ' ', ''))) AS key
FROM (SELECT part, sum(n) AS n, bool_and(runs_on) AS runs_on FROM forms GROUP BY part) JOIN parts USING (part);

-- Where no comma shows its ends, a name may have taken in a word of its unit, or a place or a patron.
-- It is then the shorter name that others write.
CREATE TEMP TABLE trimmed AS
WITH keys AS (
    SELECT key, sum(n) AS n FROM names WHERE scope IN ('proper', 'regional') GROUP BY key
), numbered AS (
    SELECT regexp_replace(words, ' \d+$', '') AS short FROM names WHERE regexp_matches(words, ' \d+$')
    GROUP BY short HAVING sum(n) > 1
), long AS (
    SELECT part, key, string_split(words, ' ') AS list,
           least(length(regexp_extract(shape, '[wXip=R]*$')), 4) AS loose_end,
           if(runs_on, least(length(regexp_extract(shape, '^[wXfq]*')), 3), (shape[1] = 'X')::INT) AS loose_start
    FROM names WHERE kind IN ('university', 'hospital', 'college', 'institute') AND length(shape) > 2
), cuts AS (
    SELECT *, unnest(range(loose_end + 1)) AS after
    FROM (SELECT *, unnest(range(loose_start + 1)) AS before FROM long WHERE loose_start + loose_end > 0)
), shorter AS (
    SELECT part, key AS long_key, before, after, array_to_string(list[before + 1:-after - 1], ' ') AS short,
           if(after > 0, array_to_string(list[-after:], ' '), NULL) AS rest
    FROM cuts WHERE before + after > 0
)
SELECT DISTINCT ON (part) part, short, keys.key, rest
FROM shorter JOIN keys ON keys.key = sorted_words(short) JOIN keys own ON own.key = long_key
WHERE contains(keys.key, ' ') AND (keys.n >= own.n OR before = 0)
  -- A number tells a town's universities apart. On a single line it may be a footnote's.
  AND NOT (coalesce(regexp_matches(rest, '^\d'), false) AND (own.n > 1 OR short IN (FROM numbered)))
ORDER BY part, keys.n DESC, before + after, before;

-- "Yale School of Medicine" is Yale University's. A school that is named after its town is its own.
INSERT INTO trimmed
WITH schools AS (
    SELECT part, array_to_string(string_split(words, ' ')[:taken], ' ') AS patron
    FROM (SELECT *, unnest(range(1, 3)) AS taken FROM names WHERE kind = 'school' OR kind = 'name' AND shape LIKE '%f')
    WHERE regexp_matches(shape[:taken], '^w+$')
)
SELECT DISTINCT ON (part) part, patron || ' university', sorted_words(patron || ' university') AS key, NULL
FROM schools
WHERE key IN (SELECT key FROM names WHERE shape LIKE '%wU') AND patron NOT IN (SELECT words FROM parts JOIN part_uses USING (part) WHERE is_town)
ORDER BY part, patron DESC;

-- A town and a number say all: "Université Claude Bernard Lyon 1" is "Université Lyon 1".
INSERT INTO trimmed
SELECT part, 'university ' || regexp_extract(words, '\S+ \d+\b') AS short, sorted_words(short) AS short_key, NULL
FROM names ANTI JOIN trimmed USING (part)
WHERE kind = 'university' AND short_key <> key AND regexp_matches(words, ' \d') AND short_key IN (SELECT key FROM names);

CREATE TEMP TABLE keyed AS
SELECT forms.rowid AS form, forms.n, rank, names.kind, names.shape, names.initials, names.written,
       if(coalesce(trimmed.key, names.key) IN (SELECT key FROM names WHERE scope = 'regional'),
          'regional', names.scope) AS scope,
       coalesce(short, names.words) AS words, coalesce(trimmed.key, names.key) AS key, short NOT NULL AS trimmed,
       coalesce(rest, near.words) AS campus, attached OR rest NOT NULL AND furthest <> 0 AS attached,
       if(rest IS NULL, near.written, NULL) AS campus_written, near.initials AS campus_initials,
       coalesce(far.words, rest) AS town, far.written AS town_written,
       nullif(forms.country, '') AS country, given.words AS acronym
FROM forms JOIN names USING (part) LEFT JOIN trimmed USING (part)
LEFT JOIN parts near ON near.part = nearest
LEFT JOIN parts far ON far.part = furthest
LEFT JOIN parts given ON given.part = acronym;
