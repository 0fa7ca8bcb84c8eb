-- The country of each site that mentions a brand: its own, or else the input's.
-- Reads: mentions, met_aliases, brands, cleaned_records, country_cells.
CREATE TEMP TABLE mentioners AS
SELECT rec, category, location, code AS stated
FROM cleaned_records SEMI JOIN mentions USING (rec) LEFT JOIN country_cells USING (country);

CREATE TEMP TABLE entry_countries AS
SELECT entry, left(area, 2) AS code, bool_or(strlen(area) = 2) AS is_whole,
       list(lower(area[4:])) FILTER (strlen(area) > 2) AS parts
FROM (SELECT entry, unnest(countries) AS area FROM brands SEMI JOIN mentions USING (entry)) GROUP BY ALL;

-- An input is from one country if most of the brands in it are, and many more than from any other.
-- Brands of many countries say little about it. Only the index covers them all evenly.
SET VARIABLE home = (
    WITH voters AS (
        SELECT DISTINCT key, code FROM (SELECT DISTINCT key, entry FROM mentions SEMI JOIN (FROM mentioners WHERE stated IS NULL) USING (rec))
        JOIN met_aliases USING (key) JOIN brands USING (entry) JOIN entry_countries USING (entry)
        WHERE kind = 'index' AND NOT (is_plain OR is_generic) AND letters > 4
    ), votes AS (
        SELECT code, sum(vote) AS votes
        FROM (SELECT code, 1000 // count(*) OVER (PARTITION BY key) AS vote FROM voters) GROUP BY code
    ), ranked AS (
        SELECT max((votes, code), 2) AS top, sum(votes) AS total FROM votes
    )
    SELECT top[1][2] FROM ranked
    WHERE top[1][1] >= 1000 * $several AND top[1][1] >= $some * total AND top[1][1] >= 2 * coalesce(top[2][1], 0));

