-- The known brand that each spelling names.
-- Reads: cleaned_records, copies, brands, brand_names.

-- Of several brands with one name, it is the one in the user's own list, or else the largest.
CREATE TEMP TABLE aliases AS
WITH listed AS (
    FROM brand_names JOIN brands USING (entry)
    UNION ALL BY NAME
    FROM shipped_brand_names JOIN shipped_brands USING (entry) WHERE $shipped_brands
)
SELECT key, strlen(name) AS letters, standing, kind <> 'index' AS is_trusted, brand_id, spelling, parent_id, coalesce(shops, 0) AS shops
FROM listed
-- Some shop somewhere is called "City" or "Global", but few names with such a word are that shop's.
WHERE is_trusted OR NOT is_generic AND standing < 3 AND letters > 2
  AND (shops > 1000 OR (key >> 32)::BIGINT NOT IN (SELECT short_key FROM shipped_phrases WHERE kind = 'word' AND size > 9))
QUALIFY row_number() OVER (PARTITION BY key ORDER BY is_trusted DESC, list, shops DESC, standing, entry, name) = 1;

-- The first and longest name counts. Only a large brand's own name is sought behind other words.
-- By rec.
CREATE TEMP TABLE spelling_brands AS
WITH spans AS (
    SELECT rec, unnest(spans_of(name), recursive := true) FROM cleaned_records ANTI JOIN copies USING (rec) WHERE name NOT NULL
)
SELECT rec, arg_max({id: brand_id, spelling: spelling, parent_id: parent_id, shops: shops, is_trusted: is_trusted,
                     is_whole: start = 0 AND next = 0 AND standing = 1}, (is_trusted, -start, stop)) AS brand
FROM spans JOIN aliases USING (key)
WHERE if(start = 0, (standing < 3 OR next = 0) AND (NOT is_glued OR stop > 1),
         standing = 1 AND letters > 4 AND shops > 50 AND NOT is_glued AND NOT is_trusted)
GROUP BY rec;
