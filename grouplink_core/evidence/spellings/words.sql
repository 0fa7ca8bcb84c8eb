-- Each spelling as a list of words, with how distinctive each word is.
-- Reads: cleaned_records, cleaned_places, cleaned_values, copies, spelling_brands.

-- Han has no spaces of its own, so a run of it is one word.
CREATE OR REPLACE TEMP MACRO han_joined(text) AS regexp_replace(text, '(\p{Han}) (\p{Han})', '\1\2', 'g');

-- A shop's or a receipt's number sets nothing apart: "Acme 231", "Acme0926" or "Acme k4x7q".
CREATE OR REPLACE TEMP MACRO without_references(name) AS
    regexp_replace(name, '([a-z]{4})\d{3,}\b| [a-z\d]*\d{3}[a-z\d]*| [a-z\d]*\d[a-z]+\d[a-z\d]*', '\1', 'g');

-- DuckDB's distances count bytes, so each letter of any alphabet is made one byte. A Han or Hangul
-- character says as much as three letters, and becomes three: to change one is no typo.
CREATE OR REPLACE TEMP MACRO in_bytes(word) AS
    CASE WHEN strlen(word) = length(word) THEN word ELSE array_to_string(list_transform(string_split(word, ''),
        lambda c: CASE WHEN unicode(c) < 128 THEN c
                       WHEN unicode(c) < unicode('⺀') THEN chr(65 + unicode(c) % 58)
                       ELSE left(to_base64(unhex(md5(c))), if(unicode(c) < unicode('ㄅ'), 1, 3)) END), '') END;

CREATE TEMP TABLE company_ids AS
SELECT rec, min(attribute) AS attribute, arg_min(value, (attribute, value)) AS id FROM cleaned_values ANTI JOIN copies USING (rec)
WHERE discarded IS NULL AND list_contains($company_ids, attribute) AND ltrim(value, '0 ') <> '' GROUP BY rec;

-- By rec.
CREATE TEMP TABLE word_uses AS
WITH named AS (
    SELECT rec, without_references(name) AS text FROM cleaned_records ANTI JOIN copies USING (rec) WHERE name NOT NULL
), split AS (
    SELECT rec, string_split(if(strlen(text) = length(text), text, han_joined(han_joined(text))), ' ')[:12] AS words FROM named
)
SELECT rec, left(unnest(words), 60) AS word, generate_subscripts(words, 1) AS place, words[1] AS head FROM split;

-- From 0 for a word that no language has, to about 5 for "the". `size` grows with how often a
-- word is used: in texts for the kind `word`, and in the names of shops for `everyday`.
-- By word.
CREATE TEMP TABLE known_words AS
SELECT word, max(CASE WHEN is_ours THEN 3 WHEN kind = 'word' THEN size / 2 - 2.5 WHEN kind = 'everyday' THEN least(0.6 * size, 4.5)
                      WHEN kind = 'trade' THEN 1 + size ELSE 1 END) AS commonness,
       bool_or(kind IN ('person', 'place')) AS is_name,
       -- A word that says what a business is or does, as a town, a code or a small word does not.
       bool_or(kind IN ('word', 'trade', 'everyday')) AND NOT bool_or(kind IN ('link', 'branch', 'format', 'way', 'numbering') OR kind = 'place' AND size > 4)
           AND strlen(word) > 2 AS describes
FROM (SELECT DISTINCT word FROM word_uses) JOIN shipped_phrases ON short_key = (name_key(word) >> 32)::BIGINT
WHERE (is_ours OR $knowledge) AND kind <> 'provider' GROUP BY word;

-- The input's own towns say next to nothing, whether or not any map has them.
INSERT INTO known_words SELECT DISTINCT city, 5.5, true, false FROM cleaned_places WHERE city NOT NULL;

CREATE TEMP TABLE all_heads AS SELECT count(DISTINCT head) AS heads FROM word_uses WHERE place = 1;

-- A word says little if the languages know it, or if it stands behind many first words, as "Hotel"
-- does. How often it comes first does not count: a large company has many spellings.
-- By word.
CREATE TEMP TABLE word_facts AS
WITH counted AS (
    SELECT word, count(*) AS uses, count_if(place = 1)::BIGINT AS leads, count(DISTINCT head) FILTER (place > 1) AS spread
    FROM word_uses GROUP BY word
), known AS (
    SELECT word, max(commonness) AS commonness, bool_or(is_name) AS is_name, bool_and(describes) AS describes FROM known_words GROUP BY word
)
SELECT counted.*, in_bytes(word) AS bytes, coalesce(commonness, 0) AS commonness, coalesce(is_name, false) AS is_name,
       coalesce(describes, false) AS describes,
       -- No language knows it, or it is rare and opens many spellings.
       strlen(word) > 3 AND (known.word IS NULL AND spread < $several
                             OR coalesce(commonness, 0) <= 1 AND leads >= $many AND spread <= $some * leads) AS is_distinct,
       ((1 - ln(1 + spread) / ln(heads + 20)) ** 2 * (1 - 0.18 * coalesce(commonness, 0)))::FLOAT AS weight
FROM counted LEFT JOIN known USING (word), all_heads;

-- How usual it is in this input that a company has several spellings: the share of distinctive
-- first words that recur. In a tidy list few do, and a shared word is then more likely chance.
CREATE TEMP TABLE variety AS
SELECT (coalesce(sum(leads) FILTER (leads > 1), 0) + 8) / (coalesce(sum(leads), 0) + 20) AS variety
FROM word_facts WHERE commonness < 0.5 AND spread < 2;

-- By rec.
CREATE TEMP TABLE spellings AS
WITH gathered AS (
    SELECT rec, list_sort(list({place: place, word: bytes, weight: weight, facts: {uses: uses, leads: leads, spread: spread, commonness: commonness, is_name: is_name,
                                                                                      describes: describes, is_distinct: is_distinct}})) AS parts,
           arg_min(place, (-weight, uses, place), 2) AS rarest
    FROM word_uses JOIN word_facts USING (word) GROUP BY rec
)
SELECT rec, key_of(concat_ws(';', name, common, id)) AS key, name, common, incorporated, id NOT NULL AS has_id, brand, rarest,
       [part.word FOR part IN parts] AS words, [part.weight FOR part IN parts] AS weights,
       [part.facts FOR part IN parts] AS facts, array_to_string(words, '') AS letters,
       regexp_matches(name, '[\x{e00}-\x{eff}\x{2e80}-\x{d7af}]') AS is_unspaced
FROM gathered JOIN cleaned_records USING (rec) LEFT JOIN company_ids USING (rec) LEFT JOIN spelling_brands USING (rec);
