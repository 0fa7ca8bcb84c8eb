-- Does this record belong with the others whose organisations' names start alike?
-- Reads: prefixes, prefix_carriers, organisations, parts, part_uses.
CREATE TEMP TABLE organisation_prefix_chances AS
WITH counted AS (
    SELECT candidate, count(*) AS ways, sum(n) AS carrying, coalesce(sum(n) FILTER (rest = ''), 0) AS alone,
           count_if(regexp_full_match(rest, '[fqNcLMD]*')) AS plain_ways,
           min((length(rest), -n, spelling))[3] AS shortest,
           if(2 * max(n) > sum(n), arg_max(spelling, n), NULL) AS usual
    FROM prefixes GROUP BY candidate
), inside AS (
    SELECT word AS prefix, count(*) AS inner_uses
    FROM (SELECT unnest(string_split(words, ' ')[2:]) AS word FROM organisations) GROUP BY word
), universities AS (
    SELECT DISTINCT split_part(words, ' ', 1) AS prefix FROM organisations WHERE kind IN ('university', 'hospital', 'college')
), towns AS (
    SELECT DISTINCT words AS prefix FROM parts JOIN part_uses USING (part) WHERE is_town
), online AS MATERIALIZED (
    SELECT candidate, child, website, count(*) AS here,
           sum(here) OVER (PARTITION BY candidate, website) - here AS others_here
    FROM prefix_carriers WHERE website NOT NULL GROUP BY candidate, child, website
), by_child AS (
    SELECT candidate, child, sum(here) AS own, sum(here) FILTER (others_here > 0) AS sharing,
           sum(own) OVER (PARTITION BY candidate) - own AS others
    FROM online GROUP BY candidate, child
), placed AS (
    SELECT candidate, child, sum(here * (in_town - here)) / nullif(sum(here * (everywhere - of_child)), 0) AS same_town
    FROM (SELECT candidate, child, count(*) AS here, sum(here) OVER (PARTITION BY candidate, town) AS in_town,
                 sum(here) OVER (PARTITION BY candidate, child) AS of_child,
                 sum(here) OVER (PARTITION BY candidate) AS everywhere
          FROM prefix_carriers WHERE town NOT NULL GROUP BY candidate, child, town)
    GROUP BY candidate, child
), judged AS (
    SELECT prefixes.*, counted.* EXCLUDE (candidate), inner_uses, own, sharing, others, same_town,
           regexp_full_match(rest, '[fqNcLMD]*') AS is_plain,
           prefix IN (FROM towns) OR regexp_full_match(prefix_shape, 'p?[cR]') AS is_place,
           prefix IN (FROM universities) AS opens_institutions
    FROM prefixes JOIN counted USING (candidate) LEFT JOIN inside USING (prefix)
    LEFT JOIN by_child ON by_child.candidate = prefixes.candidate AND by_child.child = organisation
    LEFT JOIN placed ON placed.candidate = prefixes.candidate AND placed.child = organisation
), facts AS (
    SELECT judged.*, rec, child, label, 'organisation prefix' AS question,
           coalesce(usual, if(alone = 0 AND taken = 1, regexp_extract(shortest, '^[^ ,-]+'), shortest)) AS text
    FROM prefix_carriers carrier JOIN judged ON judged.candidate = carrier.candidate AND organisation = child
    -- "John Deere" and "John Lewis": one word is a firm's name only if something shows it to be.
    WHERE taken = 2 OR alone > 0 OR prefix_shape = 'X' OR sharing > 0
)
SELECT candidate, rec, child, carrying AS n, text, question, signals, score, chance FROM weigh_organisation_prefix('facts');
