-- An acronym joins the organisation that it stands for, where the input shows which one that is.
-- Reads: parted, mentions, forms, site_values.
CREATE TEMP TABLE mention_forms AS
SELECT rec, forms.rowid AS form
FROM mentions JOIN forms USING (part, rank, runs_on, nearest, attached, furthest, country, acronym);

-- "UCLA", "UC Berkeley", "IIT, Bombay", and "UCLA" in "UCLA School of Law".
CREATE TEMP TABLE shorts AS
SELECT form, town, country, unnest(list_distinct([
           if(regexp_full_match(shape, 'X[pw]*'), sorted_words(words), NULL),
           if(regexp_full_match(shape, 'X[pw]*'), sorted_words(words || ' ' || seat), NULL),
           split_part(words, ' ', 1)])) AS short, shape = 'X' OR contains(short, ' ') AS is_whole
FROM parted WHERE shape LIKE 'X%' AND kind NOT IN ('university', 'hospital', 'company');

CREATE TEMP TABLE long_forms AS
WITH spelled_out AS (
    SELECT form, organisation, kind, town, country, n, acronym, unnest(list_distinct([
               acronym, initials, sorted_words(initials || ' ' || seat),
               if(campus = seat AND name <> key, initials || campus_initials, NULL),
               if(regexp_matches(shape, '^[^w]{2,}w$'),
                  sorted_words(initials[:-2] || ' ' || split_part(words, ' ', -1)), NULL)])) AS short
    FROM parted
    WHERE length(shape) > 1 AND shape NOT LIKE 'X%' AND rank < 9 AND NOT trimmed
      AND (scope <> 'common' OR name <> key OR acronym NOT NULL)
      AND EXISTS (FROM shorts)
)
FROM spelled_out SEMI JOIN shorts USING (short)
UNION ALL
SELECT form, organisation, kind, town, country, n, acronym, sorted_words(replace(words, ' university', '')) AS short
FROM parted WHERE shape SIMILAR TO 'X[pw]*U' AND short IN (SELECT short FROM shorts);

CREATE TEMP TABLE expansions AS
WITH domains AS MATERIALIZED (
    SELECT DISTINCT form, value AS domain FROM mention_forms JOIN site_values USING (rec) WHERE kind = 'domain'
), on_domain AS (
    SELECT short, domain, min(organisation) AS organisation
    FROM long_forms JOIN domains USING (form) GROUP BY ALL HAVING min(organisation) = max(organisation)
), in_town AS (
    SELECT short, town, min(organisation) AS organisation
    FROM long_forms GROUP BY ALL HAVING min(organisation) = max(organisation)
), meanings AS (
    SELECT short, organisation, sum(n) AS n, bool_or(short = acronym) AS given, bool_or(town NOT NULL) AS placed,
           bool_or(kind NOT IN ('name', 'company', 'unit')) AS is_institution,
           bool_or(form IN (SELECT form FROM domains)) AS has_domain,
           list(DISTINCT country) FILTER (country NOT NULL) AS countries
    FROM long_forms GROUP BY short, organisation
), only_meanings AS (
    FROM meanings QUALIFY n > 0.85 * sum(n) OVER (PARTITION BY short)
), shown AS (
    SELECT rec, 1 AS proof, short, organisation
    FROM shorts JOIN mention_forms USING (form) JOIN site_values USING (rec)
    JOIN on_domain USING (short) WHERE value = domain
    UNION ALL
    SELECT rec, 2, short, organisation FROM shorts JOIN in_town USING (short, town) JOIN mention_forms USING (form)
    UNION ALL
    -- With nothing else to go by, it must have one meaning, and nothing may speak against that.
    SELECT rec, 3, short, organisation
    FROM shorts JOIN only_meanings USING (short) JOIN mention_forms USING (form)
    WHERE (given OR contains(short, ' ')
           OR is_institution AND length(short) > 3 - is_whole::INT AND NOT (placed AND town NOT NULL AND length(short) = 3)
              AND NOT (has_domain AND form IN (SELECT form FROM domains)))
      AND coalesce(list_contains(countries, country), true)
)
SELECT rec, min((proof, -length(short), organisation))[3] AS organisation FROM shown GROUP BY rec;

CREATE TEMP TABLE named_organisations AS
WITH ambiguous AS (
    SELECT short FROM long_forms WHERE kind = 'university' GROUP BY short HAVING min(organisation) < max(organisation)
), unexpanded AS (
    -- "UW" may be two, so only its town can say which.
    SELECT form, CASE WHEN shape <> 'X' THEN organisation
                      WHEN words IN (FROM ambiguous) THEN words || '/' || town
                      WHEN words LIKE 'u_' THEN concat_ws('/', words, town)
                      ELSE organisation END AS own
    FROM parted
)
SELECT rec, form, coalesce(organisation, own) AS organisation, expansions.organisation NOT NULL AS expanded
FROM mention_forms JOIN unexpanded USING (form) LEFT JOIN expansions USING (rec)
WHERE coalesce(expansions.organisation, own) NOT NULL;
