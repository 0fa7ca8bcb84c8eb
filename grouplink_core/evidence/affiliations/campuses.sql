-- Where a place belongs to the name, and which equal names are namesakes. Reads: keyed.

-- A form's seat is its nearest place, unless that is only a district of its town.
CREATE TEMP TABLE seated AS
WITH known AS (
    SELECT key, campus FROM keyed WHERE attached UNION SELECT key, town FROM keyed
), firsts AS MATERIALIZED (
    SELECT keyed.*, if(known.campus NOT NULL OR scope = 'regional', keyed.campus, town) AS first_seat
    FROM keyed LEFT JOIN known USING (key, campus)
), suburbs AS (
    -- "…, San Diego, La Jolla" shows where "…, La Jolla" is.
    SELECT key, town, max((n, seat))[2] AS seat
    FROM (SELECT key, town, first_seat AS seat, sum(n) AS n FROM firsts WHERE first_seat <> town GROUP BY ALL)
    ANTI JOIN (SELECT key, campus AS town FROM keyed WHERE attached) USING (key, town)
    GROUP BY ALL
)
SELECT firsts.*, if(first_seat = town, coalesce(seat, town), first_seat) AS seat
FROM firsts LEFT JOIN suburbs USING (key, town);

CREATE TEMP TABLE located AS
WITH seats AS MATERIALIZED (
    SELECT key, seat, sum(n) AS at_seat, bool_or(attached AND campus = seat) AS is_named,
           sorted_words(key || ' ' || seat) AS with_seat
    FROM seated WHERE seat NOT NULL GROUP BY key, seat
), mains AS MATERIALIZED (
    SELECT key, max((at_seat, seat))[2] AS main_seat, max((at_seat, seat, with_seat))[3] AS with_main_seat,
           max(at_seat) > 0.6 * sum(at_seat) AS has_home, count_if(is_named) AS named_seats
    FROM seats GROUP BY key
), branches AS MATERIALIZED (
    -- Places that writers make part of the name, more than once, and that are not the main one again.
    SELECT key, seat FROM seats JOIN mains USING (key)
    WHERE is_named AND (named_seats > 1 OR at_seat > 1)
      AND NOT list_has_any(string_split(seat, ' '), string_split(main_seat, ' '))
), written_out AS (
    SELECT DISTINCT key FROM keyed WHERE scope <> 'common'
), decided AS (
    SELECT seated.*, with_seat, with_main_seat, has_home,
           kind IN ('university', 'hospital', 'institute') AND branched.key NOT NULL AS has_branches,
           coalesce(CASE
               -- "University Hospital" says nothing without its town, and "St Mary's Hospital" little.
               WHEN scope = 'common' THEN kind NOT IN ('name', 'company')
               WHEN kind IN ('hospital', 'college', 'school') AND starts_with(words, 'saint ') THEN true
               -- A region's university has campuses.
               WHEN scope = 'regional' THEN true
               WHEN scope = 'national' AND kind IN ('university', 'hospital', 'college', 'school') THEN true
               WHEN scope = 'national' AND kind = 'institute' AND contains(words, 'technology') THEN true
               WHEN kind = 'university' AND regexp_full_match(shape, 'p?RqU') AND NOT has_home THEN true
               ELSE has_branches AND (branches.seat NOT NULL OR seat = main_seat) END, false) AS by_campus
    FROM seated LEFT JOIN mains USING (key) LEFT JOIN seats USING (key, seat) LEFT JOIN branches USING (key, seat)
    LEFT JOIN (SELECT DISTINCT key FROM branches) branched USING (key)
)
SELECT decided.* EXCLUDE (with_seat, with_main_seat, has_home, has_branches),
       CASE WHEN seat NOT NULL AND (by_campus OR with_seat IN (FROM written_out)) THEN with_seat
            WHEN has_home AND scope <> 'common' AND (
                by_campus OR has_branches OR with_main_seat IN (FROM written_out))
                THEN with_main_seat
            ELSE key END AS name
FROM decided;

-- An institution keeps to one country, unlike a firm. And "Miami University" is not the "University of
-- Miami" if each recurs, and never in a town of the other.
CREATE TEMP TABLE parted AS
WITH places AS MATERIALIZED (
    SELECT name, country, town, if(kind = 'university' AND length(shape) = 2, shape[1] = 'U', NULL) AS head_first,
           sum(n) AS n
    FROM located WHERE kind NOT IN ('name', 'company') AND shape NOT LIKE 'X%' GROUP BY ALL
), homes AS (
    SELECT name, max((n, country))[2] AS home
    FROM (SELECT name, country, sum(n) AS n FROM places WHERE country NOT NULL GROUP BY ALL)
    GROUP BY name HAVING count(*) > 1
), abroad AS (
    SELECT name, town, min(country) AS country FROM places JOIN homes USING (name)
    GROUP BY name, town, home HAVING count(country) > 0 AND NOT bool_or(country = home)
), two_orders AS (
    SELECT name FROM (
        SELECT name, town, sum(n) FILTER (head_first) AS firsts, sum(n) FILTER (NOT head_first) AS lasts
        FROM places WHERE town NOT NULL AND head_first NOT NULL GROUP BY name, town)
    GROUP BY name HAVING least(sum(firsts), sum(lasts)) > 1 AND count(firsts) * count(lasts) > 0
                     AND count(firsts + lasts) = 0
)
SELECT located.*, concat_ws('/', located.name, abroad.country,
                            if(located.name IN (FROM two_orders) AND shape LIKE 'U%', 'of', NULL)) AS organisation
FROM located LEFT JOIN abroad ON abroad.name = located.name AND abroad.town = located.town;
