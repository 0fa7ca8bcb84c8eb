-- The host of each URL and e-mail address, as its `registered` domain and what stands `before` it.
CREATE TEMP TABLE domains AS
WITH pieces AS (
    SELECT rec, attribute, name, cell, unnest(regexp_split_to_array(cell, '[;|,\s\pZ]+')) AS piece
    FROM dominant_cells WHERE kind = 'domain' AND cell <> ''
), bared AS (
    SELECT *, regexp_replace(lower(regexp_extract(piece, '^(?:[^/.]*/+)?[^/?#\\]*')),
                  '^(?:.*[/@]|[\pP\pS\pC]+|https?:)?(?:www\d?\.)?|:\d*$|[\pP\pS\pC]+$', '', 'g') AS bare
    FROM pieces WHERE piece <> ''
), named AS (
    SELECT *, CASE WHEN strlen(bare) > length(bare) THEN in_ascii(bare)
                   -- The suffix list names this one domain that is called www.
                   WHEN bare = 'ck' AND piece ILIKE '%www.ck%' THEN 'www.ck'
                   ELSE bare END AS host
    FROM bared
), suffixed AS (
    SELECT *, public_suffix(host) AS known FROM named
), parted AS (
    -- A suffix that the list lacks counts as one label.
    SELECT *, if(known = '', split_part(host, '.', -1), known) AS suffix,
           left(host, -1 - length(suffix)) AS rest, split_part(rest, '.', -1) AS label,
           suffix < 'a' AND regexp_full_match(host, '[1-9]\d{0,2}(?:\.\d{1,3}){3}') AS is_number
    FROM suffixed
), checked AS (
    SELECT *, (is_number OR regexp_full_match(host, '(?:[\w[:^ascii:]-]+\.)+[a-z[:^ascii:]][a-z\d[:^ascii:]-]+'))
              -- A separator inside a URL's path leaves scraps such as "index.html", and a short
              -- ending that no country has is an abbreviation's.
              AND CASE WHEN known <> '' THEN true
                       ELSE (strlen(suffix) > 2 OR is_number)
                            AND (starts_with(trim(cell), piece) OR regexp_matches(piece, '(?i)://|@|^www\.')) END
              AS usable,
           rest = '' AS is_suffix, label IN (SELECT split_part(entry, '.', 1) FROM platforms) AS may_be_platform
    FROM parted
)
SELECT rec, attribute, usable, is_suffix,
       CASE WHEN NOT usable THEN trim(cell) WHEN is_number OR is_suffix OR rest = label THEN host
            ELSE label || '.' || suffix END AS registered,
       CASE WHEN usable AND NOT is_number AND rest <> label THEN left(rest, -1 - length(label)) END AS before,
       -- Only a platform needs these: its own offices may use it, and others have pages on it.
       if(may_be_platform, if(rec < 0, '', lower(name)), NULL) AS name,
       if(may_be_platform, lower(piece), NULL) AS url
FROM (FROM checked OFFSET 0)
WHERE CASE WHEN usable THEN true ELSE starts_with(trim(cell), piece) END;
