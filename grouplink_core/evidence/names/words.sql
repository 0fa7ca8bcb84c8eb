-- How the input uses each word. Trades and towns turn up inside many names, and brands at the start.
-- Reads: recurring_stems, listings.
CREATE TEMP TABLE trade_words AS SELECT unnest(string_split($trade_words, '|')) AS word;

CREATE OR REPLACE TEMP MACRO is_han(word) AS coalesce(unicode(word) BETWEEN 13312 AND 40959, false);

-- One Han character is in too many names to tell anything, so two that stand together are a word.
CREATE OR REPLACE TEMP MACRO paired(words) AS list_filter(
    list_transform(words, lambda word, place:
        CASE WHEN NOT is_han(word) THEN word
             WHEN is_han(words[place + 1]) THEN word || ' ' || words[place + 1]
             WHEN NOT is_han(words[place - 1]) THEN word END),
    lambda word: word IS NOT NULL);
CREATE OR REPLACE TEMP MACRO words_of(text) AS
    CASE WHEN strlen(text) >= length(text) + 4 AND regexp_matches(text, '[\x{3400}-\x{9fff}]')
         THEN paired(string_split(text, ' ')) ELSE string_split(text, ' ') END;

-- A text's first word, or its first two characters where each would be a word.
CREATE OR REPLACE TEMP MACRO next_word(text) AS
    CASE WHEN is_han(text) AND is_han(substr(text, 3)) THEN left(text, 3) ELSE first_word(text) END;

-- What to look for in a town or a street: a whole word, or two characters where words run on.
CREATE OR REPLACE TEMP MACRO probe(word) AS
    CASE WHEN unicode(word) BETWEEN 44032 AND 55215 THEN left(word, 2)
         WHEN is_han(word) THEN word
         ELSE concat(' ', respelt(word), ' ') END;

CREATE OR REPLACE TEMP MACRO is_own_place(word, own_place) AS
    CASE WHEN own_place IS NULL THEN NULL WHEN length(word) < 2 OR strlen(word) < 3 THEN false
         ELSE contains(own_place, probe(word)) END;

CREATE TEMP TABLE town_words AS
SELECT DISTINCT probe(word) AS probe
FROM (SELECT unnest(words_of(city)) AS word FROM (SELECT DISTINCT city FROM listings)) WHERE strlen(word) > 3;

CREATE OR REPLACE TEMP MACRO is_town(word) AS probe(word) IN (FROM town_words);

CREATE TEMP TABLE word_uses AS
WITH split AS (
    SELECT words_of(stem) AS words FROM stems()
)
SELECT hash(word) AS word_print, count(*)::INT AS names, count(*) FILTER (place > 1)::INT AS inside
FROM (SELECT unnest(words) AS word, generate_subscripts(words, 1) AS place FROM split)
GROUP BY word_print HAVING names > 1;
