-- The candidates from names: each organisation that two records name, and each prefix of one or two
-- words that the names of two firms or bodies share. Reads: named_organisations, parted, websites.

-- An organisation is shown as most of those write it who write it in full, and with its campus.
CREATE TEMP TABLE organisations AS
WITH counted AS (
    SELECT organisation, form, expanded, count(*) AS n FROM named_organisations GROUP BY ALL
), several AS (
    -- A town is shown only where it is needed to tell the organisation.
    SELECT key FROM parted WHERE name <> key GROUP BY key HAVING min(name) < max(name) OR bool_or(attached)
), spellings AS (
    SELECT counted.organisation, words, shape, kind, scope, sum(counted.n) AS n,
           -- With no town, "Medical School" says no more than a unit's name does.
           min(if(scope = 'common' AND name = key AND length(shape) <= 2 AND kind NOT IN ('name', 'company'), 9, rank)) AS rank,
           expanded OR trimmed OR name <> key AND (seat IS NULL OR NOT by_campus) AS is_shortened,
           concat_ws(', ', written, CASE WHEN name = key OR is_shortened THEN NULL
                                         WHEN scope = 'regional' AND several.key IS NULL THEN NULL
                                         WHEN seat = campus THEN campus_written
                                         WHEN seat = town THEN town_written END) AS spelling,
           name <> key AS is_placed
    FROM counted JOIN parted USING (form) LEFT JOIN several USING (key) GROUP BY ALL
)
SELECT DISTINCT ON (organisation) organisation, key_of('organisation:' || organisation) AS candidate,
       spelling, words, shape, kind, scope, is_placed,
       min(rank) OVER whole AS rank, sum(n) OVER whole AS n
FROM spellings WINDOW whole AS (PARTITION BY organisation)
ORDER BY organisation, is_shortened, regexp_matches(spelling, '\p{Ll}') DESC, spellings.n DESC,
         contains(spelling, '.'), length(spelling) DESC, spelling, kind, shape, words, scope, is_placed;

-- `website` is the label of the record's domain, so that acme.com and acme.de agree.
CREATE TEMP TABLE affiliated AS
SELECT rec, candidate AS organisation, form, website, label
FROM named_organisations JOIN organisations USING (organisation)
LEFT JOIN (SELECT rec, arg_min(website, label) AS website, min(label) AS label FROM websites GROUP BY rec) USING (rec);

CREATE TEMP TABLE prefixes AS
WITH opened AS (
    SELECT candidate AS organisation, n, kind, spelling, words, shape, unnest(range(1, least(length(shape), 2) + 1)) AS taken
    FROM organisations
    -- A state's or a county's departments each stand alone.
    WHERE rank < 9 AND NOT regexp_matches(shape, '^[pwRck]+[qk]*D.') AND (kind IN ('name', 'company', 'laboratory', 'centre', 'unit')
                        OR kind IN ('institute', 'school', 'body') AND shape LIKE 'X%')
), cut AS (
    SELECT organisation, n, kind, spelling, array_to_string(string_split(words, ' ')[:taken], ' ') AS prefix,
           shape[:taken] AS prefix_shape, shape[taken + 1:] AS rest, taken
    FROM opened WHERE regexp_full_match(shape[:taken], '[wX][^DG]?|[^DIMLSG][wXf]')
)
SELECT key_of('prefix:' || prefix) AS candidate, * FROM cut QUALIFY count(*) OVER (PARTITION BY prefix) > 1;

CREATE TEMP TABLE prefix_carriers AS
SELECT candidate, rec, prefixes.organisation AS child, website, label, town
FROM prefixes JOIN affiliated USING (organisation) JOIN parted USING (form);
