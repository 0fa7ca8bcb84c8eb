-- Each name of `listed`, taken apart.

-- Cleaning parts Chinese and Japanese into characters. Here such a run is one word.
CREATE OR REPLACE TEMP MACRO runs(name) AS string_split(
    if(strlen(name) = length(name), name,
       regexp_replace(name, '([\p{Han}\p{Hiragana}\p{Katakana}ー]) ', '\1', 'g')), ' ');

CREATE OR REPLACE TEMP MACRO head(name) AS regexp_extract(name, '^[^ ]+(?: [^ \d]+)?');

CREATE TEMP TABLE names AS
WITH sample AS MATERIALIZED (
    -- Some 20,000 names are enough to tell which words are frequent.
    SELECT DISTINCT name FROM cleaned_records
    WHERE hash(name) % (SELECT 1 + approx_count_distinct(name)::UBIGINT // 25000 FROM cleaned_records)::UBIGINT = 0
), trades AS (
    -- Each file has its own trades. A brand is as frequent, but stands first.
    SELECT word FROM (SELECT name, unnest(string_split(name, ' ')) AS word FROM sample) GROUP BY word
    HAVING count(*) >= greatest(20, (SELECT count(*) FROM sample) / 200)
       AND count(*) FILTER (starts_with(name, word)) < count(*) / 4 AND length(word) > 1
    UNION SELECT unnest($trades)
), distinct_names AS MATERIALIZED (
    SELECT name, head(name) AS head, runs(name) AS words FROM (SELECT DISTINCT name FROM listed)
), chains AS (
    SELECT head(name) AS head, true AS is_chain
    FROM (FROM cleaned_records
          WHERE split_part(name, ' ', 1) IN (SELECT split_part(head, ' ', 1) FROM distinct_names))
    JOIN cleaned_places USING (rec) GROUP BY head
    HAVING count(DISTINCT coalesce(left(address, 5), round(latitude, 2)::VARCHAR)) > $several
), name_words AS (
    SELECT name, head, unnest(words) AS word, generate_subscripts(words, 1) AS place, words[place + 1] AS next
    FROM distinct_names
), sorted AS (
    SELECT name, head, list_sort(list({'place': place, 'word': word, 'kind': CASE
        WHEN place > 1 AND word IN (SELECT unnest($venues)) OR next IN (SELECT unnest($venues)) THEN 'venue'
        WHEN word IN (SELECT unnest($sides)) THEN 'side'
        WHEN word IN (FROM trades) OR strlen(word) = 1 OR regexp_full_match(word, '\d+') THEN 'plain'
        ELSE 'rare' END})) AS parts
    FROM name_words WHERE word NOT IN (SELECT unnest($name_fillers)) GROUP BY name, head
)
SELECT name, parts, is_chain NOT NULL AS is_chain FROM sorted LEFT JOIN chains USING (head);
