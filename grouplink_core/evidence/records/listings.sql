-- One row for each site, with its name, trade and place in the form that signals count.
-- Reads: cleaned_records, cleaned_places, copies.

-- A territory is a region. Where the input has none, or nearly all rows are in one, it is a square
-- of half a degree, or else a town.
CREATE TEMP TABLE has_regions AS
SELECT coalesce(max(n) <= 0.9 * sum(n), false) AS answer
FROM (SELECT count(*) AS n FROM cleaned_records WHERE location IS NOT NULL GROUP BY location);

-- "Müller" and "Mueller", or "Blue Bird" and "Bluebird", have one key.
CREATE OR REPLACE TEMP MACRO respelt(text) AS
    CASE WHEN contains(text, 'ue') OR contains(text, 'oe') OR contains(text, 'ae')
         THEN replace(replace(replace(text, 'ue', 'u'), 'oe', 'o'), 'ae', 'a') ELSE text END;
CREATE OR REPLACE TEMP MACRO run_together(text) AS if(contains(text, ' '), replace(respelt(text), ' ', ''), respelt(text));
CREATE OR REPLACE TEMP MACRO name_key(text) AS key_of(run_together(text));
-- A print is cheaper, and seldom two names share one. It serves to count and to sift, never to tie.
CREATE OR REPLACE TEMP MACRO name_print(text) AS hash(run_together(text));
CREATE OR REPLACE TEMP MACRO print_of(text) AS nullif(hash(text), hash(NULL));

-- By rec.
CREATE TEMP TABLE listings AS
WITH placed AS (
    SELECT *, radians(latitude) AS north, radians(longitude) AS east, 6371 * cos(north) AS parallel,
           CASE WHEN (FROM has_regions) THEN location
                ELSE coalesce(floor(2 * latitude)::INT || ' ' || floor(2 * longitude)::INT, city, location)
           END AS area,
           CASE WHEN coalesce(city, address, branch) IS NOT NULL OR length(location) > 3
                THEN concat_ws(' ', '', city, address, branch, location, '') END AS place
    FROM cleaned_records ANTI JOIN copies USING (rec) LEFT JOIN cleaned_places USING (rec)
), regions AS (
    -- Keys are combined by xor, so the prefix keeps a name from cancelling a town of that name.
    SELECT location AS area, key_of('in:' || location) AS region
    FROM (SELECT DISTINCT location FROM cleaned_records)
)
SELECT rec, name, stem, common, coalesce(numbered, false) AS numbered,
       CASE WHEN stem IS NOT NULL THEN name_print(stem) END AS stem_key,
       print_of(category) AS trade, print_of(city) AS town,
       CASE WHEN region IS NULL THEN key_of('in:' || area) ELSE region END AS territory,
       -- Kilometres from the centre of the Earth, as whole numbers so that their sums are exact.
       (parallel * cos(east))::SMALLINT AS x, (parallel * sin(east))::SMALLINT AS y,
       (6371 * sin(north))::SMALLINT AS z, city, respelt(place) AS own_place
FROM placed LEFT JOIN regions USING (area);

CREATE TEMP TABLE territories AS
SELECT territory, count(*) / sum(count(*)) OVER () AS share, count(*) AS size
FROM listings WHERE territory IS NOT NULL GROUP BY territory;

-- By stem_key.
CREATE TEMP TABLE recurring_stems AS
SELECT stem_key, min(stem) AS stem, count(*) AS n, min(rec) AS first_rec
FROM listings SEMI JOIN (SELECT stem_key FROM listings GROUP BY stem_key HAVING count(*) > 1) USING (stem_key)
GROUP BY stem_key;

-- Each name once. Most have one site, and are not stored again.
CREATE OR REPLACE TEMP MACRO stems() AS TABLE
SELECT stem_key, stem, n FROM recurring_stems
UNION ALL
SELECT stem_key, stem, 1 FROM listings ANTI JOIN recurring_stems USING (stem_key) WHERE stem IS NOT NULL;

-- The share of pairs that agree, from the number in each class.
CREATE OR REPLACE TEMP MACRO pairs(n) AS n::DOUBLE * (n - 1);
CREATE OR REPLACE TEMP MACRO agreement(n) AS sum(pairs(n)) / nullif(pairs(sum(n)), 0);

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
       (SELECT agreement(n) FROM (SELECT count(town) AS n FROM listings GROUP BY town)) AS usual_town,
       count(stem_key) - any_value(recurring) + any_value(names) AS stems,
       any_value(few) / (count(stem_key) - any_value(recurring) + any_value(few) + 20) AS repeating
FROM listings, (SELECT count(*) AS names, coalesce(sum(n), 0)::BIGINT AS recurring,
                       coalesce(sum(n) FILTER (n < 10), 0)::BIGINT AS few FROM recurring_stems);
