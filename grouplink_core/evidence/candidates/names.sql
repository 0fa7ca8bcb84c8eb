-- The names that may be brands. A candidate is a whole name that recurs, or an opening after which
-- names go different ways. The carriers that go on with the same word are one `child` of an opening.
-- Reads: listings, stems, main_sites.

-- A name is read from its start, and again after its own town or a store number in front.
CREATE OR REPLACE TEMP VIEW readings AS
SELECT rec, stem AS text, false AS late FROM listings WHERE stem IS NOT NULL
UNION ALL
SELECT rec, text, true FROM (
    SELECT rec, CASE WHEN starts_with(name, city || ' ') THEN name[length(city) + 2:]
                     WHEN name < ':' THEN regexp_extract(name, '^\d{3,} (\D.*)', 1) END AS text
    FROM listings)
WHERE text <> '';

-- An opening ends at a space. In Korean, kana and Thai it may also end inside the first word.
CREATE TEMP TABLE openings AS
WITH split AS (
    SELECT *, string_split(text, ' ') AS words FROM readings
), at_spaces AS (
    SELECT rec, late, text, words,
           unnest(range(1, least(len(words) + 1, if(strlen(text) > 1.7 * length(text), 10, 6)))) AS taken
    FROM split
), cut AS (
    SELECT rec, late, false AS glued, text,
           CASE WHEN taken = 1 THEN words[1] WHEN taken = len(words) THEN text
                ELSE array_to_string(words[:taken], ' ') END AS opening
    FROM at_spaces
    UNION ALL
    SELECT rec, late, true, text, left(text, unnest(range(3, least(length(words[1]) - 1, 10))))
    FROM split WHERE strlen(words[1]) = 3 * length(words[1])
)
SELECT rec, late, glued, opening, name_key(opening) AS brand,
       CASE WHEN glued THEN text[length(opening) + 1:] ELSE text[length(opening) + 2:] END AS rest
FROM cut WHERE strlen(opening) > 1 AND opening[2:] <> '';

CREATE OR REPLACE TEMP MACRO child_of(rest, glued) AS
    key_of(CASE WHEN glued THEN left(rest, 1) ELSE first_word(rest) END);

CREATE TEMP TABLE name_carriers AS
WITH branching AS (
    SELECT brand FROM openings GROUP BY brand
    HAVING min(first_word(if(glued, left(rest, 1), rest))) < max(first_word(if(glued, left(rest, 1), rest)))
), labelled AS MATERIALIZED (
    -- "Pharmacy - Larkspur" recurs with its label, where the stem alone says nothing.
    SELECT rec, name, name_key(name) AS brand FROM listings WHERE name <> stem
), carried AS (
    SELECT rec, brand, false AS whole, late, glued, opening, rest, child_of(rest, glued) AS child
    FROM openings SEMI JOIN branching USING (brand)
    UNION ALL
    SELECT rec, stem_key, true, false, false, stem, '', rec::UBIGINT
    FROM listings SEMI JOIN (FROM stems WHERE n > 1) USING (stem_key)
    UNION ALL
    SELECT rec, brand, true, false, false, name, '', rec::UBIGINT FROM labelled
    SEMI JOIN (SELECT brand FROM labelled GROUP BY brand HAVING count(*) > 1) USING (brand)
), continued AS (
    SELECT *, CASE WHEN rest = '' AND name <> stem AND opening <> name THEN name[length(stem) + 2:]
                   ELSE rest END AS after
    FROM carried JOIN listings USING (rec)
)
SELECT xor(brand, whole::UBIGINT) AS candidate, brand, whole, rec, child, opening, late, glued,
       if(is_han(rest) AND is_han(rest[3:]), left(rest, 3), first_word(rest)) AS next,
       rest = '' AND name = stem AND NOT numbered AS bare,
       rest = '' AS ends, rec = first_rec AS new_name, stems.n::INT AS namesakes,
       numbered OR CASE WHEN after <> '' THEN regexp_matches(after, '^(?:(?:no|nr|n|store|unit) )?\d+(?: |$)')
                        ELSE false END AS numbered,
       is_own_place(opening, own_place) AS is_place,
       CASE WHEN is_place THEN false
            WHEN after <> '' THEN is_own_place(after, own_place) OR is_own_place(split_part(after, ' ', -1), own_place)
            WHEN own_place IS NOT NULL THEN late END AS placed,
       CASE WHEN after <> '' THEN regexp_matches(right(after, 12), $branch_words) ELSE false END AS branch_word,
       trade, territory, town, x, y, z, site, users, nation,
       contains(label, replace(opening, ' ', '')) AS spelled
FROM continued JOIN (SELECT stem_key, n, first_rec FROM stems) stems USING (stem_key) LEFT JOIN main_sites USING (rec);
