-- The pairs of listings that are one site. A listing is compared with its next few neighbours under
-- each mark, so a crowded place costs no more for each row than a quiet one. It is compared with
-- itself too: equal rows are copies only if they say where they are.

CREATE OR REPLACE TEMP MACRO yes(answer) AS coalesce(answer, false);

-- Whether a word is among others, allowing for a slip, an abbreviation or a lost space.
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

CREATE TEMP TABLE matches AS
WITH marked AS (
    SELECT DISTINCT mark, id FROM meetings JOIN described USING (rec)
), neighbours AS (
    SELECT id, [lead(id, 1) OVER w, lead(id, 2) OVER w, lead(id, 3) OVER w, lead(id, 4) OVER w] AS next
    FROM marked WINDOW w AS (PARTITION BY mark ORDER BY id)
), pairs AS (
    SELECT id AS one, unnest(next) AS other FROM neighbours WHERE next[1] NOT NULL
    UNION
    SELECT id, id FROM described WHERE len(recs) > 1
), measured AS (
    SELECT a, b,
           yes(a.site = b.site) AS same_id,
           yes(a.phone IN (b.phone, b.other_phone) OR a.other_phone IN (b.phone, b.other_phone)) AS same_phone,
           111320 * sqrt((a.latitude - b.latitude) ** 2
                         + ((a.longitude - b.longitude) * cos(radians(a.latitude))) ** 2) AS metres,
           yes(contains(a.numbers, b.numbers) OR contains(b.numbers, a.numbers)) AS same_numbers,
           yes(is_among(a.street[1], b.street, b.street_letters)
               OR is_among(b.street[1], a.street, a.street_letters)) AS like_street,
           begin_alike(a.postcode, b.postcode) AS same_postcode,
           begin_alike(a.city, b.city) OR jaro_winkler_similarity(a.city, b.city) >= 0.95 AS same_city
    FROM pairs JOIN described a ON a.id = one JOIN described b ON b.id = other
    WHERE a.common IS NOT DISTINCT FROM b.common
), compared AS MATERIALIZED (
    SELECT *, yes(metres <= $metres) AS is_near, yes(metres > 20 * $metres) AS is_far,
           same_phone AND NOT a.is_hotline AS own_phone,
           a.phone NOT NULL AND b.phone NOT NULL AND NOT same_phone AS other_phones,
           like_street AND 0 IN (lacking(a.street, b.street, b.street_letters),
                                 lacking(b.street, a.street, a.street_letters))
               AND NOT clash(a.sides, b.sides) AS same_street,
           yes(a.location <> b.location AND NOT begin_alike(a.location[1], b.location[1])) AS other_regions,
           a.numbers NOT NULL AND b.numbers NOT NULL AND NOT same_numbers AS other_numbers,
           lacking(a.own, b.words, b.letters) AS a_extra, lacking(b.own, a.words, a.letters) AS b_extra,
           lacking(a.rare, b.words, b.letters) AS a_rare, lacking(b.rare, a.words, a.letters) AS b_rare
    FROM measured
    WHERE like_street OR same_phone OR same_id OR metres <= $metres OR (same_postcode AND is_fine(a.postcode))
), placed AS (
    SELECT *, yes(same_postcode OR same_city OR is_near OR own_phone) AS same_area, CASE
        -- Two units of one building, each with its own line.
        WHEN yes(a.unit <> b.unit) AND other_phones THEN false
        -- One address.
        WHEN same_numbers AND like_street AND (own_phone OR is_near AND NOT a.is_centre) THEN true
        WHEN same_numbers AND same_street AND yes(same_postcode) THEN true
        WHEN same_numbers AND like_street AND yes(same_postcode) AND NOT clash(a.sides, b.sides)
             AND left(a.street_letters, 5) = left(b.street_letters, 5) AND strlen(a.street[1]) > 3 THEN true
        WHEN same_numbers AND same_street AND NOT (other_regions OR is_far OR clash(a.ways, b.ways))
             AND coalesce(same_city, same_postcode, true) THEN true
        -- A slip in the number or the street, or the next door.
        WHEN own_phone AND NOT is_far AND coalesce(same_postcode OR same_city, same_postcode, same_city, true)
             AND (yes(a.house = b.house) AND (like_street OR yes(same_postcode) OR a.house > 99)
                  OR same_street AND (NOT other_numbers OR abs(a.house - b.house) <= 20
                                      OR a.house > 99 AND damerau_levenshtein(a.numbers, b.numbers) = 1))
            THEN true
        WHEN other_phones AND (other_numbers OR a.street NOT NULL AND b.street NOT NULL OR metres = 0)
             OR yes(a.branch <> b.branch) THEN false
        -- A street with no number, or a postcode that is a part of a street.
        WHEN NOT other_numbers AND yes(same_postcode) AND NOT yes(metres > 4 * $metres) AND NOT other_phones
             AND (same_street AND a.numbers IS NULL AND b.numbers IS NULL
                  OR a.postcode = b.postcode AND is_fine(a.postcode)) THEN true
        WHEN a.numbers IS NULL AND b.numbers IS NULL AND a.street = b.street AND a.ways <> []
             AND a.ways = b.ways AND NOT (other_regions OR yes(metres > 4 * $metres))
             AND yes(same_city) AND same_postcode IS NULL THEN true
        -- One point. The very same one for two addresses, or for many names, is a town's centre.
        WHEN NOT is_near OR a.is_centre OR b.is_centre THEN false
        WHEN metres > 0 THEN true
        WHEN a.street NOT NULL AND b.street NOT NULL THEN same_street AND NOT other_numbers
        ELSE (own_phone OR NOT a.is_shared_point) AND coalesce(same_postcode, true)
    END AS same_place
    FROM compared
), named AS (
    SELECT *, if((a_extra, len(a.words)) <= (b_extra, len(b.words)), a, b) AS short,
           if((a_extra, len(a.words)) <= (b_extra, len(b.words)), b, a) AS long,
           len(a.rare) > a_rare AND len(b.rare) > b_rare AS share_a_word
    FROM placed WHERE same_place OR same_id
), agreed AS (
    SELECT *, CASE
        WHEN a.letters = b.letters THEN 'same'
        WHEN same_phone AND (share_a_word OR least(a_extra, b_extra) = 0 AND short.own <> []) THEN 'same'
        WHEN clash(a.name_numbers, b.name_numbers) THEN NULL
        WHEN list_sort(a.words) = list_sort(b.words) THEN 'same'
        WHEN (a.is_crowded OR b.is_crowded) AND NOT same_phone
            THEN if(short.rare <> [] AND short.rare = long.rare AND least(a_extra, b_extra) = 0, 'part', NULL)
        WHEN a_extra = 0 AND b_extra = 0 AND (share_a_word OR a.words[1] = b.words[1] AND short.own <> [])
            THEN 'same'
        WHEN least(length(a.letters), length(b.letters)) >= 8 AND strlen(a.letters) < 2.5 * length(a.letters)
             AND damerau_levenshtein(a.letters[:60], b.letters[:60]) <= 1
             AND a.letters[-1] = b.letters[-1] THEN 'same'
        WHEN least(a_extra, b_extra) > 0 OR short.own = [] THEN NULL
        -- One name holds the other, and adds only a trade, or is not another shop inside it.
        WHEN short.rare <> [] AND a_rare = 0 AND b_rare = 0 THEN 'part'
        WHEN starts_with(long.letters, short.letters) AND (short.rare <> [] OR len(short.words) > 1)
             AND NOT (other_phones AND len(short.words) = 1) THEN 'part'
        WHEN short.rare <> [] AND len(short.own) > 1 AND NOT other_phones THEN 'part'
    END AS agreement
    FROM named
)
-- `vague` is the listing that says too little to rule out other partners, if either does.
SELECT a.id AS one, b.id AS other,
       CASE WHEN same_id THEN NULL
            WHEN NOT same_area AND (a.city, a.postcode, len(a.street)) IS DISTINCT FROM (b.city, b.postcode, len(b.street))
                THEN if((a.city NOT NULL, a.postcode NOT NULL, len(a.street))
                        < (b.city NOT NULL, b.postcode NOT NULL, len(b.street)), a.id, b.id)
            WHEN agreement = 'part' THEN short.id END AS vague,
       a_extra + b_extra AS difference
FROM agreed
WHERE same_place AND agreement NOT NULL
   -- Two publishers may use one id, so it yields where both the name and the place are others.
   OR same_id AND (same_place OR agreement NOT NULL OR share_a_word OR like_street OR is_near
                   OR (a.street IS NULL OR b.street IS NULL) AND metres IS NULL);
