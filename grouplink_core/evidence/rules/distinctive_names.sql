-- A name that nobody would hit on twice: one of its words is almost its own, and none is a word
-- that many names use, since "<first name> Pharmacy" recurs by chance.
INSERT INTO plain_brands
WITH uncontested AS (
    SELECT DISTINCT brand, stem
    FROM namesakes SEMI JOIN (FROM repeated_names WHERE same_trade = n AND owners < 2) USING (brand)
), words AS (
    SELECT brand, unnest(string_split(stem, ' ')) AS word FROM uncontested
), usage AS (
    SELECT word, count(DISTINCT name_key) AS names
    FROM (SELECT hash(joined) AS name_key, unnest(string_split(stem, ' ')) AS word FROM listings)
    SEMI JOIN words USING (word) GROUP BY ALL
)
SELECT brand FROM words JOIN usage USING (word) GROUP BY ALL
HAVING min(names) < $several AND max(names) <= $common_word;
