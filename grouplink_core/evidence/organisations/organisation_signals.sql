-- Do those who name this organisation mean the same one?
-- Reads: organisations, affiliated, parted, parts, part_uses, cleaned_records.
CREATE TEMP TABLE organisation_sites AS
SELECT organisation, site, count(*) AS n FROM affiliated WHERE site NOT NULL GROUP BY ALL;

WITH domains AS (
    SELECT organisation AS candidate, agreement(n) AS same_site FROM organisation_sites GROUP BY ALL
), towns AS (
    SELECT organisation AS candidate, agreement(n) AS same_town
    FROM (SELECT affiliated.organisation, count(*) AS n FROM affiliated JOIN parted USING (form)
          WHERE town NOT NULL GROUP BY affiliated.organisation, town)
    GROUP BY ALL
), uses AS (
    SELECT words, max(parents) AS parents, bool_or(is_town) AS is_town FROM parts JOIN part_uses USING (part) GROUP BY words
)
SELECT candidate, 'organisation' AS question, spelling AS text, n,
    -- + Many records name it. | Few records name it.
    ln(n) AS carriers,
    -- - It reads like a unit. | It reads like a whole organisation.
    greatest(0, rank - 6) AS is_unit,
    -- - Its words are everyday ones, and no town goes with them. | It has a word or a town of its own.
    (scope = 'common' AND NOT is_placed AND kind NOT IN ('name', 'company'))::INT AS is_common,
    -- - Other lines put it before several organisations, as a unit stands. | No line makes it a unit of another.
    if(rank > 3, ln(1 + coalesce(parents, 0)), 0) AS parents,
    -- - Other lines give it as a town. | No line gives it as a town.
    coalesce(is_town, false)::INT AS is_town,
    -- + Those who name it give one domain. | Those who name it give different domains.
    same_site AS same_site,
    -- + Those who name it are in one town. | Those who name it are in different towns.
    same_town AS same_town
FROM organisations LEFT JOIN domains USING (candidate) LEFT JOIN towns USING (candidate) LEFT JOIN uses USING (words)
WHERE n > 1;
