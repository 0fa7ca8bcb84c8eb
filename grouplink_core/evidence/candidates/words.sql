-- How the input uses each word. Trades and towns turn up inside many names, and brands at the start.
-- Reads: stems, listings.
CREATE TEMP TABLE trade_words AS SELECT unnest(string_split($trade_words, '|')) AS word;

CREATE TEMP TABLE town_words AS
SELECT DISTINCT respelt(unnest(string_split(city, ' '))) AS word FROM (SELECT DISTINCT city FROM listings);

CREATE TEMP TABLE word_uses AS
WITH split AS (
    SELECT string_split(stem, ' ') AS words FROM stems
), counted AS (
    SELECT word, count(*)::INT AS names, count_if(place > 1)::INT AS inside
    FROM (SELECT unnest(words) AS word, unnest(range(1, len(words) + 1)) AS place FROM split)
    GROUP BY word
)
SELECT *, respelt(word) IN (FROM town_words) AND strlen(word) > 3 AS is_town FROM counted
WHERE names > 1 OR is_town;
