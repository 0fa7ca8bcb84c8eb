-- Which part of each line is the organisation, and where the line says that it is.
-- Reads: affiliation_parts, cleaned_records.
CREATE TEMP TABLE parts AS
SELECT DISTINCT ON (part) part, kind, scope, shape, words, initials, written
FROM affiliation_parts WHERE standing NOT NULL;

CREATE TEMP TABLE line_outlines AS
WITH ends AS (
    SELECT rec, min(position) AS first_at, arg_min(kind, position) = 'none' AS says_none,
           min(position) FILTER (standing <= 5) AS named_at,
           max(position) FILTER (standing NOT NULL AND kind NOT IN ('name', 'acronym')) AS last_head_at,
           min(standing::BIGINT << 32 | position) FILTER (standing <= 3) & 4294967295 AS surest_at,
           arg_min(part, standing::BIGINT << 32 | position) FILTER (standing <= 3) AS surest
    FROM affiliation_parts GROUP BY rec
), seconds AS (
    -- A second affiliation begins after the first one's country, or after a semicolon.
    SELECT rec, min(position - opens::INT) AS ends_at
    FROM affiliation_parts JOIN ends USING (rec)
    WHERE position > named_at AND (kind = 'country' AND NOT attached AND position < last_head_at
                                   OR opens AND standing <= 5)
    GROUP BY rec
)
SELECT ends.*, coalesce(ends_at, 2147483647) AS ends_at
FROM ends LEFT JOIN seconds USING (rec) SEMI JOIN (FROM cleaned_records WHERE name NOT NULL) USING (rec);

-- What the whole input shows. A town follows organisations, and a unit stands before many.
CREATE TEMP TABLE part_uses AS
WITH uses AS (
    SELECT part, count(*) FILTER (position > named_at AND position > last_head_at) AS trailing_lines,
           count(*) FILTER (position = first_at AND surest IS NULL) AS opening_lines
    FROM affiliation_parts JOIN line_outlines USING (rec) WHERE kind = 'name' GROUP BY part
), parents AS (
    SELECT words, count(DISTINCT parent) AS parents
    FROM (SELECT DISTINCT part, surest FROM affiliation_parts JOIN line_outlines USING (rec)
          WHERE position < surest_at AND standing >= 4)
    JOIN parts USING (part) JOIN (SELECT part AS surest, words AS parent FROM parts) USING (surest)
    GROUP BY words
), by_words AS (
    SELECT words, sum(trailing_lines) AS trailing_lines, sum(opening_lines) AS opening_lines,
           sum(trailing_lines) FILTER (shape = 'w') > sum(opening_lines) AS is_a_word
    FROM uses JOIN parts USING (part) GROUP BY words
)
SELECT part, coalesce(parents, 0) AS parents, coalesce(opening_lines, 0) > 0 AS opens_lines,
       -- "PARIS" is no acronym where others write "Paris".
       kind = 'name' AND (coalesce(is_a_word, false) OR NOT regexp_matches(shape, '^X|f|^[iq]+$')) AS may_be_place,
       may_be_place AND coalesce(trailing_lines > opening_lines, false) AS is_town,
       kind = 'name' AND regexp_matches(shape, '^X|f$') AND length(words) > 2 AS looks_like_firm,
       kind = 'name' AND regexp_matches(shape, '^X[pw]*$') AND length(words) > 2 AS is_short,
       kind = 'name' AS is_plain
FROM parts LEFT JOIN parents USING (words) LEFT JOIN by_words USING (words);

CREATE TEMP TABLE chosen_parts AS
WITH ranked AS (
    SELECT rec, position, part, attached, is_plain, ends_at,
           CASE WHEN is_town THEN if(position = first_at, 8, 10)
                WHEN standing BETWEEN 4 AND 8 AND parents >= 3 AND NOT is_short THEN 8
                WHEN NOT is_plain THEN standing
                WHEN standing = 9 THEN if(position = first_at AND last_head_at IS NULL AND parents = 0, 7, 9)
                WHEN position = first_at THEN if(last_head_at IS NULL, 4, 6)
                WHEN attached THEN if(is_short, 4, 8)
                WHEN opens_lines OR is_short THEN 4
                WHEN looks_like_firm THEN 6
                WHEN position < last_head_at THEN 7
                ELSE 8 END AS rank
    FROM affiliation_parts JOIN line_outlines USING (rec) JOIN part_uses USING (part)
    WHERE standing NOT NULL AND position <= ends_at
      -- After "Consultant" comes a town, unless other lines give it as their organisation.
      AND NOT (says_none AND may_be_place AND NOT opens_lines)
), ordered AS (
    -- Of two universities or firms the first is taken. Lesser parts run from the unit up to the whole.
    SELECT *, rank::BIGINT << 32 | if(rank <= 2 OR is_plain, position, 2147483647 - position) AS turn
    FROM ranked
)
SELECT rec, min(rank) AS rank, arg_min(part, turn) AS chosen, arg_min(position, turn) AS chosen_at,
       arg_min(attached, turn) AS runs_on, min(ends_at) AS ends_at
FROM ordered GROUP BY rec;

-- The nearest place may be a campus or a district, and the furthest is the town. 0 stands for none.
CREATE TEMP TABLE mentions AS
WITH later AS NOT MATERIALIZED (
    SELECT rec, position, part, attached, kind, chosen_at FROM affiliation_parts JOIN chosen_parts USING (rec)
    WHERE position > chosen_at AND position <= ends_at
), places AS (
    SELECT rec, arg_min(part, position) AS nearest, arg_min(attached, position) AS attached,
           arg_max(part, position) AS furthest
    FROM later SEMI JOIN (FROM part_uses WHERE may_be_place) USING (part) WHERE kind = 'name' GROUP BY rec
), countries AS (
    SELECT rec, arg_max(country, (kind = 'country')::BIGINT << 32 | position) AS country
    FROM affiliation_parts JOIN chosen_parts USING (rec) WHERE country NOT NULL AND position <= ends_at GROUP BY rec
), acronyms AS (
    SELECT rec, arg_min(part, position) AS acronym FROM later
    WHERE kind = 'acronym' AND position // 1000 = chosen_at // 1000 + 1 GROUP BY rec
)
SELECT rec, chosen AS part, rank::TINYINT AS rank, runs_on, coalesce(nearest, 0) AS nearest,
       coalesce(attached, false) AS attached, coalesce(furthest, 0) AS furthest, coalesce(country, '') AS country,
       coalesce(acronym, 0) AS acronym
FROM chosen_parts LEFT JOIN places USING (rec) LEFT JOIN countries USING (rec) LEFT JOIN acronyms USING (rec);
