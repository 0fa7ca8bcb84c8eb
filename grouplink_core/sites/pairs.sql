-- The pairs of listings that are at one place. A listing is compared with its next few neighbours
-- under each mark, so a crowded place costs no more for each row than a quiet one. It is compared
-- with itself too: equal rows are copies only if they say where they are.

CREATE OR REPLACE TEMP MACRO yes(answer) AS coalesce(answer, false);

-- Whether a word is among others, allowing for a typo, an abbreviation or a lost space.
CREATE OR REPLACE TEMP MACRO is_among(word, others, letters) AS
    CASE WHEN list_contains(others, word) THEN true
         WHEN strlen(word) < 4 OR regexp_matches(word, '\d') THEN false
         WHEN contains(letters, word) THEN true
         ELSE strlen(word) < 2.5 * length(word) AND len(list_filter(others, lambda other:
             strlen(other) > 3 AND jaro_winkler_similarity(word, other) >= 0.92)) > 0
    END;

CREATE OR REPLACE TEMP MACRO lacking(words, others, letters) AS
    len(list_filter(words, lambda word: NOT is_among(word, others, letters)));

CREATE OR REPLACE TEMP MACRO begin_alike(one, other) AS starts_with(one, other) OR starts_with(other, one);

CREATE OR REPLACE TEMP MACRO clash(ones, others) AS
    yes(NOT list_has_all(ones, others) AND NOT list_has_all(others, ones));

CREATE TEMP TABLE pairs AS
WITH marked AS (
    SELECT DISTINCT mark, id FROM meetings JOIN described USING (rec)
), neighbours AS (
    SELECT id, [lead(id, 1) OVER w, lead(id, 2) OVER w, lead(id, 3) OVER w, lead(id, 4) OVER w] AS next
    FROM marked WINDOW w AS (PARTITION BY mark ORDER BY id)
), candidates AS (
    SELECT id AS one, unnest(next) AS other FROM neighbours WHERE next[1] NOT NULL
    UNION
    SELECT id, id FROM described WHERE len(recs) > 1
), measured AS (
    SELECT one, other, yes(a.site = b.site) AS same_id,
           yes(a.phone IN (b.phone, b.other_phone) OR a.other_phone IN (b.phone, b.other_phone)) AS same_phone,
           a.phone NOT NULL AND b.phone NOT NULL AND NOT same_phone AS other_phones,
           111320 * sqrt((a.latitude - b.latitude) ** 2
                         + ((a.longitude - b.longitude) * cos(radians(a.latitude))) ** 2) AS metres,
           yes(contains(a.numbers, b.numbers) OR contains(b.numbers, a.numbers)) AS same_numbers,
           a.numbers NOT NULL AND b.numbers NOT NULL AND NOT same_numbers AS other_numbers,
           begin_alike(a.postcode, b.postcode) AS same_postcode,
           begin_alike(a.city, b.city) OR jaro_winkler_similarity(a.city, b.city) >= 0.95 AS same_city,
           -- In a crowd, likeness says nothing: one name must be the other, or its beginning.
           NOT (a.is_crowded OR b.is_crowded) OR begin_alike(a.letters, b.letters)
               OR a.sorted_words = b.sorted_words AS may_agree
    FROM candidates JOIN described a ON a.id = one JOIN described b ON b.id = other
    -- As a plain equality, the planner would join on this first, and pair every listing with all.
    WHERE yes(a.common IS NOT DISTINCT FROM b.common)
), close AS MATERIALIZED (
    FROM measured
    WHERE same_id OR same_phone OR may_agree AND (metres <= $metres OR NOT other_numbers
                                                  AND (coalesce(same_postcode OR same_city, same_postcode, same_city, true)
                                                       OR same_numbers AND same_postcode IS NULL))
), compared AS (
    SELECT *, yes(metres <= $metres) AS is_near, yes(metres > 4 * $metres) AS is_apart,
           yes(metres > 20 * $metres) AS is_far, same_phone AND NOT a.is_hotline AS own_phone,
           CASE WHEN a.street IS NULL OR b.street IS NULL THEN false WHEN a.street[1] = b.street[1] THEN true
                ELSE is_among(a.street[1], b.street, b.street_letters)
                     OR is_among(b.street[1], a.street, a.street_letters) END AS like_street,
           CASE WHEN NOT like_street OR clash(a.sides, b.sides) THEN false
                WHEN a.street_letters = b.street_letters THEN true
                ELSE 0 IN (lacking(a.street, b.street, b.street_letters),
                           lacking(b.street, a.street, a.street_letters)) END AS same_street,
           $has_regions AND yes(a.location[1] <> b.location[1]) AS other_regions
    FROM close
    JOIN (SELECT id AS one, d AS a FROM (SELECT * EXCLUDE (recs, words, own, rare) FROM described) d) USING (one)
    JOIN (SELECT id AS other, d AS b FROM (SELECT * EXCLUDE (recs, words, own, rare) FROM described) d) USING (other)
), placed AS (
    SELECT *, CASE
        -- Two units of one building, each with its own line, or houses 5a and 5b.
        WHEN yes(a.unit <> b.unit) AND other_phones OR yes(a.wing <> b.wing) AND is_apart THEN false
        -- One address.
        WHEN same_numbers AND like_street AND (own_phone OR is_near AND NOT a.is_centre) THEN true
        WHEN same_numbers AND same_street AND yes(same_postcode) THEN true
        WHEN same_numbers AND like_street AND yes(same_postcode) AND NOT (clash(a.sides, b.sides) OR is_apart)
             AND left(a.street_letters, 5) = left(b.street_letters, 5) AND strlen(a.street[1]) > 3 THEN true
        WHEN same_numbers AND same_street AND NOT (other_regions OR is_far OR clash(a.ways, b.ways))
             AND coalesce(same_city, same_postcode, true) THEN true
        -- One source names the town and another the suburb. Only a chain is at one long number twice.
        WHEN same_numbers AND same_street AND NOT (other_regions OR is_apart OR clash(a.ways, b.ways) OR other_phones)
             AND same_postcode IS NULL AND a.house > 999 AND a.house % 100 <> 0 AND NOT (a.is_chain OR b.is_chain)
            THEN true
        -- A typo in the number or the street, or the next door.
        WHEN own_phone AND NOT is_apart AND coalesce(same_postcode OR same_city, same_postcode, same_city, true)
             AND (yes(a.house = b.house) AND (like_street OR yes(same_postcode) OR a.house > 99)
                  OR same_street AND (NOT other_numbers OR abs(a.house - b.house) <= greatest(10, a.house / 25)
                                      OR a.house > 99 AND damerau_levenshtein(a.numbers, b.numbers) = 1))
            THEN true
        WHEN other_phones AND (a.street NOT NULL AND b.street NOT NULL OR metres = 0)
             OR yes(a.branch <> b.branch) THEN false
        -- A street with no number, or a postcode that is a part of a street.
        WHEN NOT (other_numbers OR is_apart OR other_phones) AND yes(same_postcode)
             AND (same_street AND a.numbers IS NULL AND b.numbers IS NULL
                  OR a.postcode = b.postcode AND is_fine(a.postcode)
                     AND (same_street OR a.street IS NULL OR b.street IS NULL)) THEN true
        WHEN a.numbers IS NULL AND b.numbers IS NULL AND a.street = b.street AND a.ways = b.ways
             AND NOT (other_regions OR is_apart) AND same_postcode IS NULL
             AND if(a.ways = [], yes(same_city) AND len(a.street) > 1, coalesce(same_city, true)) THEN true
        -- One point. The very same one for two addresses, or for many names, is a town's centre.
        WHEN NOT is_near OR a.is_centre OR b.is_centre THEN false
        WHEN metres > 0 THEN true
        WHEN a.street NOT NULL AND b.street NOT NULL THEN same_street AND NOT other_numbers
        ELSE (own_phone OR NOT a.is_shared_point) AND coalesce(same_postcode, true)
    END AS same_place
    FROM compared
)
SELECT one, other, same_phone, other_phones, same_place, same_id, same_numbers AND same_street AS same_door,
       other_numbers,
       -- Two publishers may use one id, so it yields where both the name and the place are others.
       NOT (same_place OR like_street OR is_near OR (a.street IS NULL OR b.street IS NULL) AND metres IS NULL)
           AS elsewhere,
       -- The one that does not say in which town it is, if only the address ties them.
       CASE WHEN yes(same_postcode OR same_city OR is_near OR own_phone) THEN NULL
            WHEN (a.city NOT NULL, a.postcode NOT NULL, len(a.street)) < (b.city NOT NULL, b.postcode NOT NULL, len(b.street)) THEN one
            WHEN (a.city NOT NULL, a.postcode NOT NULL, len(a.street)) > (b.city NOT NULL, b.postcode NOT NULL, len(b.street)) THEN other
       END AS townless
FROM placed WHERE same_place OR same_id;
