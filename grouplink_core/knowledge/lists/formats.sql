INSERT INTO brand_domains SELECT DISTINCT rec, value, host FROM temp.cleaned_values WHERE discarded IS NULL;

-- Some of the index's brands are a store format of another. Their name is the other's with a word
-- such as "Express", or with any one word or trade if the two have one domain.
CREATE TEMP TABLE formats AS
WITH indexed AS (
    SELECT *, list_transform(countries, lambda area: left(area, 2)) AS lands, sum(shops) FILTER (standing = 1) OVER brand AS size
    FROM brands JOIN brand_names USING (entry) WHERE kind = 'index' AND standing < 3 AND NOT is_generic
    WINDOW brand AS (PARTITION BY brand_id)
), largest AS (
    FROM indexed WHERE standing = 1 QUALIFY rank() OVER (PARTITION BY brand_id ORDER BY shops DESC) = 1
), cut AS (
    SELECT entry, span.key, span.start = 0 AS leads, trim(if(leads, name[span.last + 1:], name[:span.first - 1])) AS rest
    FROM (SELECT *, unnest(spans_of(name)) AS span FROM largest)
    WHERE NOT span.is_glued AND (span.start = 0 OR span.next = 0)
), domains AS (
    SELECT brand_id, list(DISTINCT split_part(value, '.', 1)) AS labels
    FROM brand_domains JOIN brands USING (entry) GROUP BY brand_id
), paired AS (
    SELECT format.brand_id AS format_id, main.*, leads, rest,
           format.sectors & main.near_sectors > 0 AS has_its_trade,
           list_has_any(own.labels, others.labels) AS has_its_domain
    FROM cut JOIN largest format USING (entry) JOIN indexed main ON main.key = cut.key
    LEFT JOIN domains own ON own.brand_id = format.brand_id LEFT JOIN domains others ON others.brand_id = main.brand_id
    WHERE (main.size, main.brand_id) > (format.size * (rest = '')::INT, if(rest = '', format.brand_id, ''))
      AND format.brand_id <> main.brand_id
      AND (list_has_any(format.lands, main.lands) OR [] IN (format.lands, main.lands))
)
SELECT format_id, arg_min(brand_id, (length(name), -size, standing, entry)) AS main_id
FROM paired
WHERE has_its_trade AND standing = 1 AND name_key(rest) >> 32 IN (SELECT short_key FROM shipped_phrases WHERE kind = 'format')
   -- An item that Wikidata does not know is often a brand's own name again.
   OR has_its_trade AND standing = 1 AND rest = '' AND NOT regexp_full_match(format_id, 'Q\d+')
   OR has_its_domain AND (rest = '' AND has_its_trade OR leads AND rest <> '' AND NOT contains(rest, ' ')
                          OR name_key(rest) >> 32 IN (SELECT short_key FROM shipped_phrases WHERE kind = 'trade'))
GROUP BY format_id;

-- A format takes the id of its brand, which may itself be a format.
UPDATE brands SET brand_id = coalesce(wider.main_id, own.main_id)
FROM formats own LEFT JOIN formats wider ON wider.format_id = own.main_id AND wider.main_id <> own.format_id
WHERE kind = 'index' AND brand_id = own.format_id;
