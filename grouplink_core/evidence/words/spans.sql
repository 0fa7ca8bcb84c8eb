-- Each name once, and the runs of its tokens that could be a brand, a trade or a place.

-- By name_id.
CREATE TEMP TABLE name_list AS
SELECT * EXCLUDE (stem), tokens_in(name) AS size, CASE WHEN name = stem THEN size ELSE least(size, tokens_in(stem)) END AS stem_size
FROM (SELECT name_id, min(name) AS name, min(stem) AS stem, count(*)::INT AS sites FROM listings WHERE name_id NOT NULL GROUP BY name_id);

-- The columns are those of text/spans.py.
-- By name_id.
CREATE TEMP TABLE spans AS SELECT name_id, unnest(spans_of(name), recursive := true) FROM name_list;

-- The input's own towns and regions are places too, whether or not any map has them.
CREATE TEMP TABLE own_places AS
SELECT name_key(place) AS key, count(*) AS uses
FROM (SELECT DISTINCT city AS place FROM cleaned_places UNION ALL SELECT DISTINCT location FROM cleaned_records)
WHERE strlen(place) > 3 GROUP BY key;

-- A category's words tell its sectors, as a name's do.
CREATE TEMP TABLE category_spans AS
SELECT hash_of(category) AS trade, span.key
FROM (SELECT category, unnest(spans_of(replace(category, ';', ' '))) AS span
      FROM (SELECT DISTINCT category FROM cleaned_records))
WHERE NOT span.is_glued OR span.stop - span.start > 1;
