-- Writes the registered domain of each of `domains`. On a platform, it writes the page that is the
-- business's own, as "facebook.com/acme" or "acme.wordpress.com", and with no such page no evidence.

CREATE TEMP TABLE on_platforms AS
WITH hosted AS (
    SELECT domains.rowid AS place, rec, registered, before, url, coalesce(whole.pages, label.pages) AS pages
    FROM (SELECT rowid, * FROM domains WHERE usable AND name NOT NULL) domains
    LEFT JOIN platforms whole ON whole.entry = registered
    LEFT JOIN platforms label ON label.entry = split_part(registered, '.', 1)
    WHERE coalesce(whole.pages, label.pages) NOT NULL
      AND NOT list_contains(regexp_split_to_array(name, '\W+')[:1], split_part(registered, '.', 1))
), parted AS (
    SELECT *, regexp_matches(url, '^[^/]*@') AS is_mail, split_part(before, '.', -1) AS subdomain,
           regexp_extract(replace(url, '#!/', ''), '\.[^/?#]*/([^?#]*)', 1) AS path,
           regexp_extract(url, '[?&](?:id|cid|phone|place_?id|rid)=([\w+%-]+)', 1) AS number,
           regexp_matches(regexp_replace(url, '[?&](?:utm_\w+|ref|hl|lang|locale|osq|fbclid|gclid)=[^&]*', '', 'g'), '[?&]\w+=')
               AS asks
    FROM hosted
), steps AS (
    SELECT place, unnest(steps) AS step, generate_subscripts(steps, 1) AS depth
    FROM (SELECT place, string_split(replace(path, '@', ''), '/') AS steps FROM parted)
), telling AS (
    -- A language, a script or a word such as "pages" names nobody.
    SELECT place, arg_min(step, depth) AS first_step, arg_max(step, depth) AS last_step FROM steps
    WHERE step NOT IN (SELECT unnest($plain_parts))
      AND NOT regexp_full_match(step, '.?|[a-z]{2}(?:[-_][a-z]{2})?|.*\.(?:php|aspx?|jsp|naver|nhn)|index\.html?')
    GROUP BY place
)
SELECT place, rec, registered, CASE
    WHEN is_mail THEN NULL
    WHEN pages = 'subdomains' AND length(subdomain) > 2 AND subdomain NOT IN (SELECT unnest($plain_parts))
        THEN subdomain || '.' || registered
    WHEN number <> '' AND (first_step IS NULL OR pages <> 'accounts') THEN registered || '/?id=' || number
    WHEN pages <> 'accounts' THEN if(first_step NOT NULL AND NOT asks, registered || '/' || trim(path, '/'), NULL)
    -- Pages of one name, or of one kind of business, differ only in a number at the end.
    WHEN regexp_matches(path, '^(?:pages|people)/.*\d{6}')
        THEN registered || '/?id=' || regexp_extract(path, '.*\D(\d{6,})', 1)
    ELSE registered || '/' || first_step
END AS page
FROM parted LEFT JOIN telling USING (place);

INSERT INTO cleaned_values
WITH ignored_platforms AS (
    SELECT registered, min(-1 - rec) AS fix FROM on_platforms WHERE rec < 0 AND page IS NULL GROUP BY ALL
), pages AS (
    SELECT place, page, fix FROM on_platforms LEFT JOIN ignored_platforms USING (registered)
)
SELECT rec, attribute, 'domain', coalesce(page, registered), if(page IS NULL, before, NULL),
       CASE WHEN NOT usable OR registered IN (SELECT unnest($placeholder_values))
                 OR registered IN (SELECT replace(unnest($placeholders), ' ', '.')) THEN 'placeholder'
            WHEN fix NOT NULL THEN 'fix'
            -- A bare suffix, such as gov.uk, is where others have their sites.
            WHEN is_suffix THEN 'platform'
            WHEN place NOT NULL AND page IS NULL THEN 'platform'
       END,
       fix
FROM domains LEFT JOIN pages ON place = domains.rowid;

DROP TABLE domains;
