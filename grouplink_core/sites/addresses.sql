-- Each address of `listed`, taken apart.

CREATE TEMP TABLE addresses AS
WITH distinct_addresses AS (
    SELECT DISTINCT address FROM listed WHERE address NOT NULL
), patterns AS (
    SELECT address, ' ' || address || ' ' AS text FROM distinct_addresses
), spaced AS (
    -- Korean writes a side street's number with no space before it.
    SELECT address, if(strlen(text) = length(text), text,
                       regexp_replace(in_digits(text), '(\p{Hangul})(\d)', '\1 \2', 'g')) AS text
    FROM patterns
), housed AS (
    SELECT address,
           regexp_extract(text, ' (?:' || $units || ') ([a-z]?\d{1,4}[a-z]?|[a-z]) ', 1) AS unit,
           regexp_replace(text,
               ' \d+(?:st|nd|rd|th) (?:' || $floors || ')\b| b?\d{1,2}f\b| \d+ ?[階楼樓层層室층호]'
               || '| (?:' || $units || ') (?:[a-z]?\d+[a-z]?|[a-z])\b'
               || '| \d+[oae]? (?:' || $floors || ') $', ' ', 'g') AS text
    FROM spaced
), spelled AS (
    -- A numbered street is a word, such as 42º, however it is written.
    SELECT address, unit, regexp_replace(regexp_replace(regexp_replace(regexp_replace(text,
        '(\d)(?:st|nd|rd|th)\b', '\1º', 'g'),
        '(\d (?:(?:[nsew]|north|south|east|west) )?\d+) (st|street|ave|av|avenue|pl|place)\b', '\1º \2'),
        '(\d)([^\d º])', '\1 \2', 'g'),
        '([a-z]{3})(' || $endings || ')(\d| )', '\1 \2 \3', 'g') AS text
    FROM housed
), words AS (
    SELECT address, unit, unnest(parts) AS word, generate_subscripts(parts, 1) AS place
    FROM (SELECT *, string_split(text, ' ') AS parts FROM spelled)
), known AS (
    SELECT unnest($address_words) AS word, unnest($address_kinds) AS kind, unnest($address_forms) AS form
), sorted AS (
    SELECT address, unit, list_sort(list({'place': place,
        'kind': CASE WHEN kind <> 'spellings' THEN kind
                     WHEN regexp_full_match(word, '\d+') THEN 'number'
                     WHEN length(word) = 1 AND strlen(word) < 3 THEN 'letter'
                     ELSE 'word' END,
        'form': coalesce(form, nullif(ltrim(word, '0'), ''))})) AS parts
    FROM words LEFT JOIN known USING (word) WHERE trim(word, '0') <> ''
    GROUP BY address, unit
), parted AS (
    SELECT address, nullif(unit, '') AS unit,
           [p.form FOR p IN parts IF p.kind = 'number'] AS numbers,
           [p.form FOR p IN parts IF p.kind = 'word'] AS words,
           [p.form FOR p IN parts IF p.kind = 'ways'] AS ways,
           [p.form FOR p IN parts IF p.kind = 'sides'] AS sides,
           [p.form FOR p IN parts IF p.kind NOT IN ('number', 'fillers')] AS all_words
    FROM sorted
)
-- "North Avenue" and "Avenue A" have no other words to go by.
SELECT address, unit, numbers, ways, sides, if(words = [], all_words, words) AS street,
       nullif(regexp_extract(address, '^\D*\d+([a-d])\b', 1), '') AS wing
FROM parted;
