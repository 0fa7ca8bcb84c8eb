-- The host of each URL and e-mail address.
CREATE TEMP TABLE hosts AS
WITH pieces AS (
    SELECT rec, attribute, name, cell, unnest(
        CASE WHEN regexp_matches(cell, '[;|,\s]') THEN regexp_split_to_array(cell, '[;|,\s]+')
             ELSE [cell] END) AS piece
    FROM dominant_cells
    WHERE kind = 'domain' AND cell <> ''
), found AS (
    SELECT *, lower(regexp_replace(regexp_extract(piece, '^(?:[^/.]*/+)?[^/?#\\]*'),
        '(?i)^(?:.*[/@]|[^\pL\pN]+|https?:)?(?:www\d?\.)?|:\d*$|[^\pL\pN\pM]+$', '', 'g')) AS host
    FROM pieces
    WHERE piece <> ''
), checked AS (
    SELECT *, regexp_full_match(host, '[\pL\pN\pM_-]+(?:\.[\pL\pN\pM_-]+)+')
              -- A separator inside a URL's path leaves scraps such as "index.html".
              AND (starts_with(cell, piece) OR regexp_matches(piece, '(?i)://|@|^www\.')
                   OR regexp_extract(host, '[^.]*$') IN (SELECT suffix FROM public_suffixes))
              AS usable
    FROM found
)
SELECT rec, attribute, if(usable, host, trim(cell)) AS host, usable,
       length(host) - length(replace(host, '.', '')) AS dots,
       -- Only a platform needs the name: its own offices may use it.
       if(regexp_matches(host, $platforms), lower(name), NULL) AS name
FROM checked
WHERE usable OR starts_with(cell, piece);

-- Short ASCII hosts are split in SQL. These are left to the library.
SELECT DISTINCT host FROM hosts
WHERE usable AND (dots > 2 OR strlen(host) > length(host) OR contains(host, 'xn--')
                  OR '*.' || regexp_extract(host, '[^.]*$') IN (SELECT suffix FROM public_suffixes));
