-- From `written`, the phrases as their packages have them, to one row for each key, kind and area.
CREATE TEMP TABLE keyed AS
WITH cleaned AS (
    SELECT *, CASE kind WHEN 'provider' THEN cell WHEN 'word' THEN words(folded(cell))
                        ELSE coalesce(name, words(folded(cell))) END AS text
    FROM cleaned_names('written')
)
SELECT *, name_key(text) AS key FROM cleaned WHERE text <> '';

CREATE TEMP TABLE phrases AS
WITH large_brands AS (
    SELECT DISTINCT key FROM keyed WHERE kind = 'brand'
), names AS (
    SELECT DISTINCT text FROM keyed WHERE kind = 'name'
), uses AS (
    -- A word, or two to four characters where words run together.
    SELECT span.key, min(text[span.first:span.last]) AS word, count(DISTINCT text) AS n
    FROM (SELECT text, unnest(spans_of(text)) AS span FROM names)
    WHERE if(unicode(text[span.first]) >= 3584, span.stop - span.start BETWEEN 2 AND 4, span.stop - span.start = 1)
      AND NOT span.is_number AND span.key NOT IN (FROM large_brands)
    GROUP BY ALL HAVING n >= 5
), kept AS (
    SELECT key, kind, area, text, size, sectors, is_ours FROM keyed
    -- Mappers search for a kind of shop by its best-known brands too, and a brand is generic in other trades.
    WHERE kind NOT IN ('name', 'brand') AND (is_ours OR NOT (kind IN ('trade', 'generic') AND size < 2 AND key IN (FROM large_brands)))
      -- A brand is not an everyday word for being famous.
      AND NOT (key IN (FROM large_brands) AND (kind = 'person' OR kind = 'word' AND size < 8))
      AND NOT (key IN (SELECT key FROM keyed WHERE kind = 'brand' AND size >= 5000) AND kind = 'word' AND size < 9)
      AND (is_ours OR kind = 'word' OR strlen(text) > 2)
    UNION ALL
    SELECT key, 'everyday', NULL, word, round(log2(n))::INT, 0, false FROM uses
)
-- Half a key is enough, as an input meets only the phrases of a few languages and countries.
SELECT kind, area, is_ours, (key >> 32)::BIGINT AS short_key, max(size)::TINYINT AS size,
       kind = 'trade' AND bool_or(strlen(text) > 7) AS is_long,
       -- The sectors that it names outrank those that it only finds.
       coalesce(nullif(bit_or(sectors) FILTER (size = 2), 0), bit_or(sectors))::BIGINT AS sectors
FROM kept GROUP BY kind, area, is_ours, short_key;
