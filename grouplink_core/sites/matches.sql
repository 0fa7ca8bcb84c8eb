-- The `pairs` whose names agree: they are the `same`, or one is a `part` of the other. `vague` is the
-- listing that says too little to rule out other partners, if either does.

CREATE TEMP TABLE matches AS
WITH called AS NOT MATERIALIZED (
    SELECT id, letters, sorted_words, words, own, rare, name_numbers, name_sides, is_chain, is_crowded FROM described
), named AS NOT MATERIALIZED (
    SELECT pairs.*, a, b FROM pairs JOIN called a ON a.id = one JOIN called b ON b.id = other
), counted AS MATERIALIZED (
    SELECT *, lacking(a.own, b.words, b.letters) AS a_extra, lacking(b.own, a.words, a.letters) AS b_extra,
           lacking(a.rare, b.words, b.letters) AS a_rare, lacking(b.rare, a.words, a.letters) AS b_rare,
           least(len(a.rare) - a_rare, len(b.rare) - b_rare) AS shared
    FROM named WHERE NOT yes(a.letters = b.letters)
), ordered AS (
    SELECT *, (a_rare, a_extra, length(a.letters)) <= (b_rare, b_extra, length(b.letters)) AS is_first,
           if(is_first, a, b) AS short, if(is_first, b, a) AS long,
           if(is_first, a_extra = 0 AND a.own <> [], b_extra = 0 AND b.own <> []) AS is_held
    FROM counted
), agreed AS (
    SELECT one, other, same_place, same_id, elsewhere, townless, shared, short.id AS shorter,
           a_extra + b_extra AS difference, CASE
        WHEN same_phone AND (shared > 0 OR is_held OR begin_alike(a.letters, b.letters)) THEN 'same'
        WHEN clash(a.name_numbers, b.name_numbers) OR clash(a.name_sides, b.name_sides) THEN NULL
        WHEN a.sorted_words = b.sorted_words THEN 'same'
        -- Only the map puts them at one place, so the names must be alike in full.
        WHEN other_numbers AND a_extra + b_extra > 0 THEN NULL
        WHEN a.is_crowded OR b.is_crowded THEN if(is_held AND shared > 0 AND a_rare + b_rare = 0, 'part', NULL)
        WHEN a_extra + b_extra = 0 AND (shared > 0 OR a.words[1] = b.words[1] AND short.own <> []) THEN 'same'
        -- A typo, but not in the last letter, which tells "Kiosk A" from "Kiosk B".
        WHEN least(length(a.letters), length(b.letters)) >= 8 AND strlen(a.letters) < 2.5 * length(a.letters)
             AND a.letters[-1] = b.letters[-1] AND damerau_levenshtein(a.letters[:60], b.letters[:60]) <= 1
            THEN 'same'
        -- One name adds only a trade or a place to the other.
        WHEN is_held AND shared > 0 AND a_rare + b_rare = 0 THEN 'part'
        WHEN starts_with(long.letters, short.letters) AND (shared > 0 OR len(short.words) > 1 OR is_han(short.letters))
             AND NOT (other_phones AND len(short.words) = 1) THEN 'part'
        -- An owner's name may stand before a shop's. Before a chain's, it is another shop inside it.
        WHEN least(a_rare, b_rare) = 0 AND NOT short.is_chain AND is_among(short.words[1], long.words, long.letters)
             AND (shared > 1 OR shared = 1 AND a_rare + b_rare > 0 AND len(short.own) > 1 AND same_door) THEN 'part'
        -- Two services of one owner.
        WHEN same_door AND (shared > 0 OR same_phone) AND a.own[1] = b.own[1] AND begin_alike(a.own[2], b.own[2])
             AND a.words[1] = a.own[1] AND b.words[1] = b.own[1] THEN 'same'
    END AS agreement
    FROM ordered
    UNION ALL BY NAME
    SELECT one, other, same_place, same_id, elsewhere, townless, 0 AS difference, 'same' AS agreement
    FROM named WHERE yes(a.letters = b.letters)
)
SELECT one, other, difference,
       CASE WHEN NOT same_id THEN coalesce(townless, if(agreement = 'part', shorter, NULL)) END AS vague
FROM agreed
WHERE same_place AND agreement NOT NULL OR same_id AND (NOT elsewhere OR agreement NOT NULL OR shared > 0);
