-- The keys by which a row can be told to belong to a group. The chains table stores them as
-- "kind:text", so their form is kept from release to release.
-- Reads: key_words, the first words of the phrases that are worth listing.

CREATE OR REPLACE TEMP VIEW row_keys AS
SELECT rec, 'number:' || value AS match_key FROM cleaned_values
WHERE discarded IS NULL AND list_contains(getvariable('number_columns'), attribute)
UNION ALL
SELECT rec, 'written:' || lower(trim(written_names.name)) FROM written_names
SEMI JOIN (FROM cleaned_records WHERE name NOT NULL) USING (rec) WHERE getvariable('by_written_names')
UNION ALL
SELECT rec, 'name:' || name FROM cleaned_records WHERE name NOT NULL
UNION ALL
SELECT rec, 'known:' || brand_id FROM brand_matches WHERE brand_id NOT NULL
UNION ALL
SELECT rec, 'part:' || words FROM affiliation_parts WHERE standing NOT NULL AND scope = 'proper'
UNION ALL
SELECT rec, 'domain:' || value FROM cleaned_values WHERE kind = 'domain' AND discarded IS NULL;

-- Runs of up to six words, at the start of a name or inside it, each with the word that follows.
CREATE OR REPLACE TEMP VIEW key_phrases AS
WITH starts AS (
    SELECT name, words, unnest(range(1, len(words) + 1)) AS first, unnest(words) AS word
    FROM (SELECT name, string_split(name, ' ') AS words FROM (SELECT DISTINCT name FROM cleaned_records))
), spans AS (
    SELECT name, words, first, kind, unnest(range(first, least(first + 5, len(words)) + 1)) AS last
    FROM (SELECT *, if(first = 1, 'start', 'inner') AS kind FROM starts) SEMI JOIN key_words USING (kind, word)
)
SELECT name, kind, array_to_string(words[first:last], ' ') AS phrase, words[last + 1] AS next FROM spans;
