-- The host of each URL and e-mail address.
CREATE TEMP TABLE hosts AS
WITH looked_at AS (
    -- A plain cell is one address: a host in small letters, with at most "http" before it and a path after.
    SELECT rec, attribute, name, cell,
           regexp_full_match(cell, '(?:https?://)?[a-z\d][a-z\d.-]*\.[a-z]+(?:/[!-+\--:<-{}~]*)?') AS is_plain
    FROM dominant_cells WHERE kind = 'domain' AND cell <> ''
), trimmed AS (
    SELECT * REPLACE (if(is_plain, cell, trim(cell)) AS cell) FROM looked_at
), pieces AS (
    SELECT *, unnest(if(is_plain, [cell], regexp_split_to_array(cell, '[;|,\s]+'))) AS piece FROM trimmed
), cut AS (
    SELECT *, CASE WHEN is_plain
                   THEN split_part(piece, '/', if(starts_with(piece, 'https://') OR starts_with(piece, 'http://'), 3, 1))
              END AS authority
    FROM pieces WHERE piece <> ''
), found AS (
    SELECT *, CASE WHEN starts_with(authority, 'www.') THEN substr(authority, 5)
                   WHEN NOT starts_with(authority, 'www') THEN authority
                   ELSE lower(regexp_replace(regexp_extract(piece, '^(?:[^/.]*/+)?[^/?#\\]*'),
                       '(?i)^(?:.*[/@]|[^\pL\pN]+|https?:)?(?:www\d?\.)?|:\d*$|[^\pL\pN\pM]+$', '', 'g')) END AS bare
    FROM cut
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
       labels[-1] AS ending, CASE WHEN dots = 2 THEN concat(labels[2], '.', ending) END AS parent,
       -- Only a platform needs these: its own offices may use it, and others have pages on it.
       if(may_be_platform, if(rec < 0, '', lower(name)), NULL) AS name,
       if(may_be_platform, lower(piece), NULL) AS url
FROM (FROM checked OFFSET 0)
WHERE usable OR starts_with(cell, piece);

-- Short ASCII hosts are split in SQL, unless a rule with a star or of three labels bears on them.
WITH ruled AS (
    SELECT regexp_extract(suffix, '[^.*!]+\.[^.]+$|[^.]+$') AS ending FROM public_suffixes
    WHERE starts_with(suffix, '*')
)
SELECT DISTINCT host FROM hosts
WHERE usable AND (dots > 2 OR strlen(host) > length(host) OR contains(host, 'xn--')
                  OR ending IN (FROM ruled) OR host IN (FROM ruled) OR parent IN (FROM ruled)
                  OR dots = 2 AND host IN (SELECT suffix FROM public_suffixes));
