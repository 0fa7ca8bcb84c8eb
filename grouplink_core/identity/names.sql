-- The name of each group of `exported`: what most members are called, else their brand as they
-- spell it, else their domain.

CREATE OR REPLACE TEMP TABLE spellings AS
SELECT key, nullif(trim(name), '') AS name, count(*) AS holders FROM exported
-- A site has one say, unless a fix has left some of its rows without their lead.
WHERE rec = site OR NOT EXISTS (FROM exported lead WHERE lead.rec = exported.site AND lead.key = exported.key)
GROUP BY ALL;

CREATE OR REPLACE TEMP TABLE group_names AS
WITH names AS (
    -- Of equally common spellings the greatest is taken, which is "Boots" and not "BOOTS".
    SELECT key, sum(holders) AS holders, max((holders, name))[2] AS name
    FROM spellings WHERE name NOT NULL
    GROUP BY key, lower(name)
),
usual_names AS MATERIALIZED (
    SELECT key, sum(holders) AS sites, max(holders) AS namesakes, min((-holders, length(name), name))[3] AS name
    FROM names GROUP BY key
),
owned AS (
    SELECT key, kind = 'domain' AS is_domain, value, count(*) AS holders
    FROM evidence JOIN members USING (rec)
    ANTI JOIN (FROM usual_names WHERE namesakes > 0.7 * sites) USING (key)
    WHERE verdict = 'owned'
    GROUP BY ALL
),
labels AS MATERIALIZED (
    -- A brand reads better than a domain, unless the domain covers over twice as many members.
    SELECT key, min((-holders * if(is_domain, 1, 2), is_domain, value)) AS best,
        (min((-holders, value)) FILTER (is_domain AND coalesce(namesakes < greatest(2, sites / 4), true)))[2] AS domain,
        if(best[2], regexp_extract(best[3], '^[^./]+(?:[^/]*$)|[^/]*$'), best[3]) AS own_part,
        if(best[2], split_part(own_part, '.', 1), own_part) AS brand
    FROM owned LEFT JOIN usual_names USING (key)
    WHERE holders >= coalesce(namesakes, 1)
    GROUP BY key
),
located AS (
    SELECT key, name, holders, squashed(brand) AS wanted,
        2 * length(brand) - length(replace(brand, ' ', '')) + 5 AS longest,
        greatest(1, strpos(lower(strip_accents(name)), strip_accents(left(split_part(brand, ' ', 1), 3)))) AS start
    FROM spellings JOIN labels USING (key)
    QUALIFY row_number() OVER (PARTITION BY key ORDER BY holders DESC, name = upper(name), name) <= 25
),
pieces AS MATERIALIZED (
    SELECT key, wanted, substr(name, start, letters) AS piece, sum(holders) AS holders
    FROM (SELECT *, name[start + letters] AS next FROM (
        SELECT *, unnest(range(length(wanted) - 1, least(longest, length(name) + 2 - start))) AS letters
        FROM located) OFFSET 0)
    -- A piece ends with a word, except in a script without spaces. A letter keeps its marks.
    WHERE CASE WHEN next IN ('', ' ') THEN true
               WHEN strlen(wanted) > 2 * length(wanted) THEN NOT regexp_matches(next, '\pM')
               WHEN next BETWEEN 'a' AND 'z' THEN false ELSE NOT regexp_matches(next, '[\pL\pM]') END
    GROUP BY ALL
),
brands AS (
    -- A register shouts where it likes, so a spelling with small letters is worth three in capitals.
    SELECT key, max((holders * if(piece = upper(piece), 1, 3), -length(piece), piece))[3] AS name
    FROM pieces WHERE squashed(piece) = wanted GROUP BY key
)
SELECT key, coalesce(brands.name, labels.domain, usual_names.name) AS group_name
FROM usual_names FULL JOIN labels USING (key) LEFT JOIN brands USING (key);
