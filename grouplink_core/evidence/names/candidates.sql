-- The names that may be brands. A candidate is a whole name that recurs, or an opening after which
-- names go different ways. The carriers that go on with the same word are one `child` of an opening.
-- Reads: prints, listings, recurring_stems, main_websites, usual.

-- "Pharmacy - Larkspur" recurs with its label, where the stem alone says nothing.
-- By rec.
CREATE TEMP TABLE labelled_names AS SELECT rec, name_key(name) AS brand FROM listings WHERE name <> stem;

-- By brand.
CREATE TEMP TABLE recurring_labels AS
FROM labelled_names SEMI JOIN (SELECT brand FROM labelled_names GROUP BY brand HAVING count(*) > 1) USING (brand);

-- By print.
CREATE TEMP TABLE branching AS
WITH going_on AS MATERIALIZED (
    -- Half of all prints are of a whole name, and are only looked up among the others.
    SELECT print, min(next) < max(next) AS forks FROM prints WHERE next <> hash(NULL) GROUP BY print
)
SELECT print FROM going_on WHERE forks
UNION
SELECT print FROM prints SEMI JOIN (FROM going_on WHERE NOT forks) USING (print) WHERE next = hash(NULL);

-- Joined as written.
-- By rec.
CREATE TEMP TABLE name_carriers AS
WITH carried AS (
    SELECT *, false AS whole FROM openings_with('branching')
    WHERE opening >= ':' OR NOT regexp_full_match(opening, '\d{3,}')  -- a house number
    UNION ALL BY NAME
    SELECT *, true AS whole, false AS late, false AS glued, '' AS rest, rec::UBIGINT AS child FROM (
        SELECT *, name_key(stem) AS brand, stem AS opening FROM listings SEMI JOIN recurring_stems USING (stem_key)
        UNION ALL
        SELECT *, name FROM listings JOIN recurring_labels USING (rec))
), continued AS (
    SELECT *, CASE WHEN rest = '' AND name <> stem AND opening <> name THEN substr(name, length(stem) + 2)
                   ELSE rest END AS after
    FROM carried
), worded AS (
    SELECT *, next_word(after) AS following,
           CASE WHEN own_place IS NOT NULL THEN next_word(opening) END AS head,
           CASE WHEN own_place IS NOT NULL AND contains(after, ' ') THEN split_part(after, ' ', -1) ELSE '' END AS last
    FROM continued OFFSET 0
), located AS (
    -- "St" is too short to look for, but "St Cloud" is not.
    SELECT *, CASE WHEN strlen(opening) < 3 AND after <> '' THEN contains(own_place, concat(' ', opening, probe(following)))
                   ELSE is_own_place(head, own_place) END AS is_place
    FROM worded OFFSET 0
)
SELECT xor(brand, whole::UBIGINT) AS candidate, brand, whole, rec, child, opening, late, glued,
       if(rest = '', '', following) AS next,
       rest = '' AND name = stem AND NOT numbered AS bare, rest = '' AS ends,
       coalesce(rec = first_rec, true) AS new_name, coalesce(namesakes, 1) AS namesakes,
       numbered OR CASE WHEN following < ':' AND after <> '' OR following IN ('no', 'nr', 'n', 'store', 'unit')
                        THEN regexp_matches(after, '^(?:(?:no|nr|n|store|unit) )?\d+(?: |$)') ELSE false END AS numbered,
       is_place,
       CASE WHEN NOT starts_with(city, opening) THEN false ELSE starts_with(city || ' ', opening || ' ') END AS is_own_town,
       CASE WHEN own_place IS NULL THEN NULL WHEN is_place THEN false WHEN after = '' THEN late
            ELSE is_own_place(following, own_place) OR is_own_place(last, own_place) END AS placed,
       CASE WHEN after = '' THEN false ELSE regexp_matches(after, $branch_words) END AS branch_word,
       trade, territory, town, x, y, z, website, users, nation,
       CASE WHEN label IS NOT NULL THEN contains(label, if(contains(opening, ' '), replace(opening, ' ', ''), opening))
       END AS spelled
FROM located LEFT JOIN (SELECT stem_key, n::INT AS namesakes, first_rec FROM recurring_stems) USING (stem_key)
LEFT JOIN main_websites USING (rec);

-- What holds for the names of the input as a whole.
CREATE TEMP TABLE naming AS
SELECT (SELECT count(*) FROM main_websites) / (SELECT listings FROM usual) AS with_websites,
       count_if(branch_word) / (count(*) + 50) AS labelling
FROM name_carriers;
