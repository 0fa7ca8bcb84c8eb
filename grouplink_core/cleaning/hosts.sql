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
        '(?i)^(?:.*[/@]|[^\pL\pN]+|https?:)?(?:www\d?\.)?|:\d*$|[^\pL\pN\pM]+$', '', 'g')) AS bare
    FROM pieces
    WHERE piece <> ''
), labelled AS (
    -- The suffix list names this one domain that is called www.
    SELECT *, if(bare = 'ck' AND piece ILIKE '%www.ck%', 'www.ck', bare) AS host,
           string_split(host, '.') AS labels
    FROM found
), checked AS (
    SELECT *, regexp_full_match(host, '[\pL\pN\pM_-]+(?:\.[\pL\pN\pM_-]+)*\.\pL[\pL\pN\pM-]+|[1-9]\d{0,2}(?:\.\d{1,3}){3}')
              -- A separator inside a URL's path leaves scraps such as "index.html", and a short
              -- ending that no country has is an abbreviation's.
              AND (labels[-1] IN (SELECT regexp_extract(suffix, '[^.]*$') FROM public_suffixes)
                   OR (strlen(labels[-1]) > 2 OR labels[-1] < 'a')
                      AND (starts_with(cell, piece) OR regexp_matches(piece, '(?i)://|@|^www\.')))
              AS usable,
           labels[-2] IN (SELECT split_part(entry, '.', 1) FROM platforms)
           OR labels[-3] IN (SELECT split_part(entry, '.', 1) FROM platforms) AS may_be_platform
    FROM labelled
)
SELECT rec, attribute, if(usable, host, trim(cell)) AS host, usable, len(labels) - 1 AS dots,
       -- Only a platform needs these: its own offices may use it, and others have pages on it.
       if(may_be_platform, if(rec < 0, '', lower(name)), NULL) AS name,
       if(may_be_platform, lower(piece), NULL) AS url
FROM checked
WHERE usable OR starts_with(cell, piece);

-- Short ASCII hosts are split in SQL, unless a rule with a star or of three labels bears on them.
WITH ruled AS (
    SELECT regexp_extract(suffix, '[^.*!]+\.[^.]+$|[^.]+$') AS ending FROM public_suffixes
    WHERE starts_with(suffix, '*')
)
SELECT DISTINCT host FROM hosts
WHERE usable AND (dots > 2 OR strlen(host) > length(host) OR contains(host, 'xn--')
                  OR split_part(host, '.', -1) IN (FROM ruled) OR host IN (FROM ruled)
                  OR host[strpos(host, '.') + 1:] IN (FROM ruled)
                  OR dots = 2 AND host IN (SELECT suffix FROM public_suffixes));
