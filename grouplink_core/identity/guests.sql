-- Puts earlier companies' names beside the new ones, in a table that hides `cleaned_records`. They
-- are those that share something rare with a new name, and a sample that shows which words are common.

CREATE OR REPLACE TEMP MACRO clues(name) AS string_split(name, ' ')
    || ['^' || replace(name, ' ', '')[:5], '^' || replace(name, ' ', '')[:12], '$' || name[-6:]];

CREATE SCHEMA with_guests;

CREATE TABLE with_guests.guests AS
WITH earlier AS MATERIALIZED (
    SELECT match_key[6:] AS name, min(number) AS number
    FROM (SELECT number, unnest(match_keys) AS match_key FROM earlier_groups) WHERE match_key ^@ 'name:' GROUP BY ALL
), sharing AS (
    FROM (SELECT name, unnest(clues(name)) AS clue FROM earlier)
    SEMI JOIN (SELECT unnest(clues(name)) AS clue FROM cleaned_records ANTI JOIN earlier USING (name)) USING (clue)
    QUALIFY count(*) OVER (PARTITION BY clue) <= $rare
), invited AS (
    SELECT name FROM sharing UNION (SELECT name FROM earlier ORDER BY key_of(name) LIMIT $sample)
)
SELECT (SELECT count(*) FROM records) + row_number() OVER (ORDER BY name) AS rec, name, number
FROM earlier SEMI JOIN invited USING (name);

CREATE TABLE with_guests.cleaned_records AS
SELECT * EXCLUDE (common), NULL::VARCHAR AS common FROM cleaned_records ANTI JOIN with_guests.guests USING (name)
UNION ALL BY NAME
SELECT rec, name, name AS stem FROM with_guests.guests;

SET search_path = 'with_guests,main';
