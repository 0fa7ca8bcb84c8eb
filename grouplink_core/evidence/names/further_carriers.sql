-- A likely brand is also looked for where an opening would miss it: further inside a name, with no
-- space after it, with one slip of the keys, and as a whole name that only a store number follows.
-- Reads: name_chances, name_carriers, name_websites, listings, recurring_stems, main_websites.
CREATE TEMP TABLE known_names AS
SELECT candidate, xor(candidate, (question = 'name')::UBIGINT) AS brand, text, n,
       run_together(text) AS joined
FROM name_chances WHERE n >= $several AND strlen(text) > 2 AND (chance >= $likely OR $training AND signals.beyond_trade > 0);

-- A slip spares the first two and the last three letters, and either the first four or all after the
-- fifth. So two keys find it, and few names meet on one key however many brands there are.
CREATE OR REPLACE TEMP MACRO spared(name, letters) AS hash(left(name, 2), right(name, 3), letters);
CREATE OR REPLACE TEMP MACRO spelling_keys(name, letters) AS [
    hash(left(name, 4), right(name, 3), letters),
    hash(left(name, 2), right(name, greatest(3, letters - 5)), letters, 'late')];

-- By stem_key.
CREATE TEMP TABLE near_stems AS
WITH established AS (
    SELECT candidate, joined, unnest([length(joined) - 1, length(joined), length(joined) + 1]) AS letters
    FROM known_names WHERE n >= $many AND length(joined) >= $long_name
      AND NOT regexp_matches(joined, '\p{Han}')  -- another such character is another word
), spelt AS (
    SELECT stem_key, run_together(stem) AS written FROM stems() WHERE n < $many AND strlen(stem) >= $long_name - 1
    OFFSET 0
), near AS (
    FROM spelt WHERE spared(written, length(written)) IN (SELECT spared(joined, letters) FROM established)
)
SELECT DISTINCT stem_key, candidate, written, joined
FROM (SELECT *, unnest(spelling_keys(written, length(written))) AS key FROM near)
JOIN (SELECT *, unnest(spelling_keys(joined, letters)) AS key FROM established) USING (key)
-- A slip also spares one half and is at most two plain edits, both of which are quicker to see.
WHERE CASE WHEN NOT starts_with(joined, left(written, (letters - 1) // 2))
                AND NOT ends_with(joined, right(written, (letters - 1) // 2)) THEN false
           WHEN levenshtein(written, joined) < 3 THEN damerau_levenshtein(written, joined) = 1 END;

-- By rec.
CREATE TEMP TABLE further_carriers AS
WITH split AS (
    SELECT rec, string_split(name, ' ') AS words FROM listings WHERE contains(name, ' ')
), starts AS (
    SELECT rec, words, unnest(words[2:8]) AS word, unnest(range(2, least(len(words), 8) + 1)) AS start FROM split
), lengths AS (
    SELECT DISTINCT first_word(text) AS word, len(string_split(text, ' ')) AS taken FROM known_names
), inside AS (
    SELECT rec, candidate, 'inside' AS found, coalesce(words[start + taken], '') AS next,
           array_to_string(words[:start - 1], ' ') AS before
    FROM starts JOIN lengths USING (word)
    JOIN known_names ON text = array_to_string(words[start:start + taken - 1], ' ')
    WHERE start + taken - 1 <= len(words)
), long_heads AS (
    SELECT *, first_word(stem) AS head FROM (
        SELECT rec, stem, own_place, left(stem, 5) AS start FROM listings
        WHERE start IN (SELECT left(joined, 5) FROM known_names WHERE n >= $many) OFFSET 0)
    WHERE length(head) > 6
), run_on AS (
    SELECT rec, candidate, 'glued',
           if(is_own_place(head[letters + 1:], own_place), head[letters + 1:], split_part(stem, ' ', 2)), NULL
    FROM long_heads
    JOIN (SELECT DISTINCT left(joined, 5) AS start, length(joined) AS letters FROM known_names WHERE n >= $many)
        USING (start)
    JOIN (FROM known_names WHERE n >= $many) ON joined = left(head, letters)
    WHERE length(head) > letters
), with_number AS (
    SELECT rec, candidate, 'number', '', NULL
    FROM (SELECT rec, regexp_extract(stem, '^(.*?)(?: (?:no|nr|store|unit))? \d{2,}$', 1) AS text
          FROM listings WHERE stem[-1] BETWEEN '0' AND '9')
    JOIN (FROM known_names WHERE candidate <> brand) USING (text)
), slipped AS (
    SELECT rec, candidate, 'slip', '', NULL FROM near_stems JOIN listings USING (stem_key)
    -- Written with `=`, these tests would become join keys and run on every pair.
    WHERE list_unique([written, run_together(stem)]) = 1
      AND list_unique([regexp_replace(written, '\D', '', 'g'), regexp_replace(joined, '\D', '', 'g')]) = 1
), once AS (
    SELECT rec, candidate, min((found, next, before)) AS how
    FROM (FROM inside UNION ALL FROM run_on UNION ALL FROM with_number UNION ALL FROM slipped)
    ANTI JOIN name_carriers USING (rec, candidate) GROUP BY ALL
)
SELECT candidate, brand, rec, how[1] AS found, how[2] AS next, how[3] AS before, numbered,
       coalesce(stems.n, 1)::INT AS namesakes,
       is_own_place(how[2], own_place) OR is_own_place(first_word(how[3]), own_place) AS placed,
       trade, territory, x, y, z, website, users, nation, contains(label, joined) AS spelled
FROM once JOIN known_names USING (candidate) JOIN (FROM listings WHERE stem_key NOT NULL) USING (rec)
LEFT JOIN (SELECT stem_key, n FROM recurring_stems) stems USING (stem_key) LEFT JOIN main_websites USING (rec)
-- A name that recurs, or has a chain's domain of its own, only mentions the brand.
WHERE how[1] <> 'inside'
   OR (stems.n IS NULL OR how[3] IN (FROM trade_words)) AND NOT coalesce(users > 1 AND fits, false)
   OR (candidate, website) IN (SELECT (candidate, website) FROM name_websites);
