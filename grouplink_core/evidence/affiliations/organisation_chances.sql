-- Do those who name this organisation mean the same one?
-- Reads: organisations, affiliated, parted, parts, part_uses, cleaned_records.
CREATE TEMP TABLE organisation_websites AS
SELECT organisation, website, count(*) AS n FROM affiliated WHERE website NOT NULL GROUP BY ALL;

CREATE TEMP TABLE organisation_chances AS
WITH domains AS (
    SELECT organisation AS candidate, agreement(n) AS same_website FROM organisation_websites GROUP BY ALL
), towns AS (
    SELECT organisation AS candidate, agreement(n) AS same_town
    FROM (SELECT affiliated.organisation, count(*) AS n FROM affiliated JOIN parted USING (form)
          WHERE town NOT NULL GROUP BY affiliated.organisation, town)
    GROUP BY ALL
), uses AS (
    SELECT words, max(parents) AS parents, bool_or(is_town) AS is_town FROM parts JOIN part_uses USING (part) GROUP BY words
), facts AS (
    SELECT *, 'organisation' AS question
    FROM organisations LEFT JOIN domains USING (candidate) LEFT JOIN towns USING (candidate) LEFT JOIN uses USING (words)
    WHERE n > 1
)
SELECT candidate, spelling AS text, n, question, signals, score, chance FROM weigh_organisation('facts');
