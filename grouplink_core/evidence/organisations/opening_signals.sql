-- Does this record belong with the others whose organisations' names open alike?
-- Reads: openings, opening_carriers, organisations, parts, part_uses.
WITH counted AS (
    SELECT candidate, count(*) AS ways, sum(n) AS carrying, coalesce(sum(n) FILTER (rest = ''), 0) AS alone,
           count_if(regexp_full_match(rest, '[fqNcLMD]*')) AS plain_ways,
           min((length(rest), -n, spelling))[3] AS shortest,
           if(2 * max(n) > sum(n), arg_max(spelling, n), NULL) AS usual
    FROM openings GROUP BY candidate
), inside AS (
    SELECT word AS opening, count(*) AS inner_uses
    FROM (SELECT unnest(string_split(words, ' ')[2:]) AS word FROM organisations) GROUP BY word
), universities AS (
    SELECT DISTINCT split_part(words, ' ', 1) AS opening FROM organisations WHERE kind IN ('university', 'hospital', 'college')
), towns AS (
    SELECT DISTINCT words AS opening FROM parts JOIN part_uses USING (part) WHERE is_town
), sited AS MATERIALIZED (
    SELECT candidate, child, site, count(*) AS here,
           sum(here) OVER (PARTITION BY candidate, site) - here AS others_here
    FROM opening_carriers WHERE site NOT NULL GROUP BY candidate, child, site
), by_child AS (
    SELECT candidate, child, sum(here) AS own, sum(here) FILTER (others_here > 0) AS sharing,
           sum(own) OVER (PARTITION BY candidate) - own AS others
    FROM sited GROUP BY candidate, child
), placed AS (
    SELECT candidate, child, sum(here * (in_town - here)) / nullif(sum(here * (everywhere - of_child)), 0) AS same_town
    FROM (SELECT candidate, child, count(*) AS here, sum(here) OVER (PARTITION BY candidate, town) AS in_town,
                 sum(here) OVER (PARTITION BY candidate, child) AS of_child,
                 sum(here) OVER (PARTITION BY candidate) AS everywhere
          FROM opening_carriers WHERE town NOT NULL GROUP BY candidate, child, town)
    GROUP BY candidate, child
), judged AS (
    SELECT openings.*, counted.* EXCLUDE (candidate), inner_uses, own, sharing, others, same_town,
           regexp_full_match(rest, '[fqNcLMD]*') AS is_plain,
           opening IN (FROM towns) OR regexp_full_match(opening_shape, 'p?[cR]') AS is_place,
           opening IN (FROM universities) AS opens_institutions
    FROM openings JOIN counted USING (candidate) LEFT JOIN inside USING (opening)
    LEFT JOIN by_child ON by_child.candidate = openings.candidate AND by_child.child = organisation
    LEFT JOIN placed ON placed.candidate = openings.candidate AND placed.child = organisation
)
SELECT carrier.candidate, rec, child, 'organisation opening' AS question, carrying AS n,
    coalesce(usual, if(alone = 0 AND taken = 1, regexp_extract(shortest, '^[^ ,-]+'), shortest)) AS text,
    -- + Others write the opening as a whole name. | Nobody writes the opening as a whole name.
    ln(1 + least(alone, 8)) AS alone,
    -- + Only everyday words follow it in this name. | This name goes on with a word of its own.
    is_plain::INT AS plain_rest,
    -- + Only everyday words follow it in the other names. | The other names go on with words of their own.
    (plain_ways - is_plain::INT) / (ways - 1) AS plain_others,
    -- + The opening has a word of its own. | The opening is made of everyday words.
    regexp_matches(opening_shape, '[wX]')::INT AS is_proper,
    -- ~ The opening is an acronym. | The opening is no acronym.
    starts_with(opening_shape, 'X')::INT AS is_acronym,
    -- + The opening is two words. | The opening is one word.
    taken - 1 AS words,
    -- - The opening is a place. | The opening is no place.
    (is_place OR opens_institutions)::INT AS is_place,
    -- - The opening also turns up inside other names. | The opening only ever begins a name.
    coalesce(inner_uses, 0) / (coalesce(inner_uses, 0) + ways) AS inner_uses,
    -- - It is the name of an institution. | It is the name of a firm.
    (kind IN ('institute', 'school', 'body'))::INT AS is_institution,
    -- + Its colleagues give a domain that the others give. | Its colleagues give other domains than the others.
    if(others > 0, coalesce(sharing, 0) / own, NULL) AS same_site,
    -- + Its colleagues are in the others' town. | Its colleagues are in other towns than the others.
    same_town AS same_town,
    -- + Its domain spells the opening. | Its domain does not spell the opening.
    starts_with(label, replace(opening, ' ', ''))::INT AS spelled
FROM opening_carriers carrier JOIN judged ON judged.candidate = carrier.candidate AND organisation = child
-- "John Deere" and "John Lewis": one word is a firm's name only if something shows it to be.
WHERE taken = 2 OR alone > 0 OR opening_shape = 'X' OR sharing > 0;
