-- The known brand that each spelling names.
-- Reads: cleaned_records, copies, brands, brand_names.

-- Of several brands with one name, it is the one in the user's own list, or else the largest.
CREATE TEMP TABLE aliases AS
WITH listed AS (
    FROM brand_names JOIN brands USING (entry)
    UNION ALL BY NAME
    FROM shipped_brand_names JOIN shipped_brands USING (entry) WHERE $shipped_brands
), words AS (
    SELECT short_key, max(size) AS size FROM shipped_phrases
    WHERE kind = 'word' AND size > 7 GROUP BY short_key
)
SELECT key, strlen(name) AS letters, standing, kind <> 'index' AS is_trusted, brand_id, spelling, parent_id, coalesce(shops, 0) AS shops,
       -- The commoner its name is as a word, the larger a brand must be for the word alone to mean it.
       is_trusted OR coalesce(shops > 300 AND size <= 7 OR shops > 2000 AND size <= 9, false) AS is_distinct
FROM (SELECT listed.*, coalesce(size, 0) AS size FROM listed LEFT JOIN words ON short_key = (key >> 32)::BIGINT)
-- Some shop somewhere is called "City" or "Global", but few names with such a word are that shop's.
WHERE is_trusted OR NOT is_generic AND standing < 3 AND letters > 2
  AND (shops > 1000 OR size <= 9)
QUALIFY row_number() OVER (PARTITION BY key ORDER BY is_trusted DESC, list, shops DESC, standing, entry, name) = 1;

-- The first and longest name counts. Only a large brand's own name is sought behind other words.
-- By rec.
CREATE TEMP TABLE spelling_brands AS
WITH spans AS (
    SELECT rec, unnest(spans_of(name), recursive := true) FROM cleaned_records ANTI JOIN copies USING (rec) WHERE name NOT NULL
)
SELECT rec, arg_max({id: brand_id, spelling: spelling, parent_id: parent_id, shops: shops, is_trusted: is_trusted, is_distinct: is_distinct,
                     is_whole: start = 0 AND next = 0 AND standing = 1}, (is_trusted, -start, stop)) AS brand
FROM spans JOIN aliases USING (key)
WHERE if(start = 0, (standing < 3 OR next = 0) AND (NOT is_glued OR stop > 1),
         standing = 1 AND letters > 4 AND shops > 50 AND NOT is_glued AND NOT is_trusted)
GROUP BY rec;
