-- One row for each site, with its name, trade and place in the form that signals count.

-- A territory is a region. Where the input has none, or nearly all rows are in one, it is a square
-- of half a degree, or else a town, or the start of a postcode.
CREATE TEMP TABLE has_regions AS
SELECT coalesce(max(n) <= 0.9 * sum(n), false) AS answer
FROM (SELECT count(*) AS n FROM cleaned_records WHERE location IS NOT NULL GROUP BY location);

-- A hash is cheap, and seldom two texts share one. It serves to count, never to tie.
CREATE OR REPLACE TEMP MACRO hash_of(text) AS nullif(hash(text), hash(NULL));
CREATE OR REPLACE TEMP MACRO cell_of(latitude, longitude) AS (360 * floor(latitude + 90) + floor(longitude + 180))::INT;

-- By rec.
CREATE TEMP TABLE listings AS
WITH placed AS (
    SELECT *, radians(latitude) AS north, radians(longitude) AS east, 6371 * cos(north) AS parallel,
           name_key(stem) AS stem_key,
           CASE WHEN (FROM has_regions) THEN location
                ELSE coalesce(floor(2 * latitude)::INT || ' ' || floor(2 * longitude)::INT, city, location, left(postcode, 2))
           END AS area,
           CASE WHEN coalesce(city, address, branch) NOT NULL THEN concat_ws(' ', '', city, address, branch, location, '') END AS own_place
    FROM cleaned_records ANTI JOIN copies USING (rec) LEFT JOIN cleaned_places USING (rec)
), regions AS (
    -- Keys are combined by xor, so the prefix keeps a name from cancelling a town of that name.
    SELECT location AS area, key_of('in:' || location) AS region FROM (SELECT DISTINCT location FROM cleaned_records)
)
SELECT rec, name, stem, stem_key, common, coalesce(numbered, false) AS numbered, incorporated,
       CASE WHEN name = stem THEN stem_key ELSE key_of(name || ';' || stem) END AS name_id,
       hash_of(category) AS trade, hash_of(city) AS town,
       CASE WHEN region IS NULL THEN key_of('in:' || area) ELSE region END AS territory,
       -- Kilometres from the centre of the Earth, as whole numbers so that their sums are exact.
       (parallel * cos(east))::SMALLINT AS x, (parallel * sin(east))::SMALLINT AS y,
       (6371 * sin(north))::SMALLINT AS z, cell_of(latitude, longitude) AS cell, code AS country, own_place
FROM placed LEFT JOIN regions USING (area) LEFT JOIN country_codes USING (country);

CREATE TEMP TABLE territories AS
SELECT territory, count(*) / sum(count(*)) OVER () AS share, count(*) AS size
FROM listings WHERE territory IS NOT NULL GROUP BY territory;

-- By stem_key.
CREATE TEMP TABLE recurring_stems AS
SELECT stem_key, count(*)::INT AS n FROM listings WHERE stem_key NOT NULL GROUP BY stem_key HAVING n > 1;

-- The share of pairs that agree, from the number in each class.
CREATE OR REPLACE TEMP MACRO pairs(n) AS n::DOUBLE * (n - 1);
CREATE OR REPLACE TEMP MACRO agreement(n) AS sum(pairs(n)) / nullif(pairs(sum(n)), 0);

-- Sums of ones are exact as floats too, and cost less than integers, which DuckDB sums in 128 bits.
CREATE OR REPLACE TEMP MACRO share_of(holds) AS avg(holds::DOUBLE);

-- How far an agreement goes beyond chance: 0 is chance, and 1 is all. Where nearly all pairs of the
-- input agree anyway, it says nothing.
CREATE OR REPLACE TEMP MACRO beyond(agreeing, chance) AS
    CASE WHEN chance < 0.8 THEN (agreeing - chance) / (1 - chance) END;

CREATE OR REPLACE TEMP MACRO squares(x, y, z) AS x::BIGINT * x + y::BIGINT * y + z::BIGINT * z;
-- The usual distance of points from their centre, in kilometres.
CREATE OR REPLACE TEMP MACRO radius(x, y, z) AS
    CASE WHEN count(x) > 1 THEN sqrt(greatest(0,
        (sum(squares(x, y, z)) - (sum(x)::DOUBLE ** 2 + sum(y)::DOUBLE ** 2 + sum(z)::DOUBLE ** 2) / count(x))
        / (count(x) - 1))) END;

-- What holds for the input as a whole, which each candidate is held against.
CREATE TEMP TABLE usual AS
SELECT count(*) AS listings, radius(x, y, z) AS usual_radius,
       (SELECT agreement(size) FROM territories) AS usual_territory,
       (SELECT agreement(n) FROM (SELECT count(trade) AS n FROM listings GROUP BY trade)) AS usual_trade,
       count(stem_key) - any_value(recurring) + any_value(names) AS stems,
       any_value(few) / (count(stem_key) - any_value(recurring) + any_value(few) + 20) AS repeating
FROM listings, (SELECT count(*) AS names, coalesce(sum(n), 0)::BIGINT AS recurring,
                       coalesce(sum(n) FILTER (n < 10), 0)::BIGINT AS few FROM recurring_stems);
