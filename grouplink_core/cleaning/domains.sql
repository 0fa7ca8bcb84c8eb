INSERT INTO cleaned_values
WITH parented AS (
    SELECT *, if(dots = 2, host[strpos(host, '.') + 1:], NULL) AS parent FROM hosts
), split AS (
    SELECT rec, attribute, usable, name,
           CASE WHEN NOT usable THEN parented.host
                WHEN library.domain IS NOT NULL THEN library.domain
                WHEN parent IS NULL OR suffix IS NOT NULL THEN parented.host
                ELSE parent END AS registered,
           CASE WHEN library.domain IS NOT NULL THEN nullif(library.before, '')
                WHEN usable AND parent IS NOT NULL AND suffix IS NULL
                    THEN split_part(parented.host, '.', 1) END AS before
    FROM parented
    LEFT JOIN split_hosts library ON library.host = parented.host
    LEFT JOIN public_suffixes ON suffix = parent
)
SELECT rec, attribute, 'domain', registered, before,
       CASE WHEN NOT usable OR registered IN (SELECT unnest($placeholder_values)) THEN 'placeholder'
            -- A bare suffix, such as gov.uk, is where others have their sites.
            WHEN registered IN (SELECT suffix FROM public_suffixes) THEN 'platform'
            WHEN name IS NOT NULL AND regexp_matches(registered, '^' || $platform_domains)
                 AND NOT list_contains(regexp_split_to_array(name, '\W+')[:1],
                                       split_part(registered, '.', 1)) THEN 'platform'
       END,
       NULL
FROM split;
