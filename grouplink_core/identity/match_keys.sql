-- The keys that stand for each group: those that few sites outside it hold.

CREATE OR REPLACE TEMP VIEW key_holders AS
SELECT rec, coalesce(lead, rec) AS site, group_id, name
FROM groups JOIN cleaned_records USING (rec) LEFT JOIN copies USING (rec);

CREATE OR REPLACE TEMP TABLE owned AS
SELECT DISTINCT group_id, kind, value FROM evidence JOIN groups USING (rec)
WHERE verdict = 'owned' AND group_id NOT NULL;

CREATE OR REPLACE TEMP TABLE name_holders AS
SELECT name, group_id, count(DISTINCT site) AS sites FROM key_holders WHERE name NOT NULL GROUP BY ALL;

-- Companies are matched by near spellings instead of by their first words.
INSERT INTO key_words
SELECT 'inner', split_part(value, ' ', 1) FROM owned WHERE kind = 'brand'
UNION
SELECT 'start', split_part(name, ' ', 1) FROM name_holders WHERE group_id NOT NULL AND NOT $singles;

-- Each name's shortest phrase that stands for its group. That is a brand that tied the group, or a
-- start after which its names part ways: "golden krust", and not "golden".
CREATE OR REPLACE TEMP TABLE name_phrases AS
WITH held AS MATERIALIZED (
    FROM key_phrases JOIN name_holders USING (name)
), followers AS (
    SELECT kind, phrase, group_id, next, sum(sites) AS sites, count(*) AS names FROM held GROUP BY ALL
), counted AS (
    SELECT kind, phrase, group_id, sum(sites) AS members, max(sites) AS alike, sum(names) AS spellings,
        sum(members) OVER (PARTITION BY kind, phrase) AS everyone
    FROM followers GROUP BY kind, phrase, group_id
), telling AS (
    FROM counted WHERE members > $most * everyone AND (
        kind = 'start' AND spellings > 1 AND alike <= $most * members
        OR (group_id, replace(phrase, ' ', '')) IN (SELECT (group_id, replace(value, ' ', '')) FROM owned WHERE kind = 'brand'))
)
SELECT name, group_id, min((kind <> 'start', length(phrase), kind || ':' || phrase))[3] AS match_key, any_value(sites) AS sites
FROM held SEMI JOIN telling USING (kind, phrase, group_id) GROUP BY name, group_id;

CREATE OR REPLACE TEMP TABLE match_keys AS
WITH counted AS (
    SELECT match_key, group_id, count(DISTINCT site) AS sites, count(*) AS records,
        bool_and(name_phrases.name NOT NULL) AS has_phrase
    FROM row_keys JOIN key_holders USING (rec) LEFT JOIN (SELECT name, group_id FROM name_phrases) AS name_phrases USING (name, group_id)
    GROUP BY match_key, group_id
    QUALIFY sites > $most * sum(sites) OVER (PARTITION BY match_key)
), chosen AS (
    SELECT group_id, match_key, sum(sites) AS weight FROM name_phrases GROUP BY ALL
    UNION ALL
    SELECT group_id, match_key, records FROM counted
    WHERE group_id NOT NULL AND CASE split_part(match_key, ':', 1)
        WHEN 'name' THEN $singles OR NOT has_phrase
        WHEN 'domain' THEN (group_id, match_key) IN (SELECT (group_id, kind || ':' || value) FROM owned)
        ELSE true END
), fitting AS (
    -- A name as written only makes up for cleaning that differs from file to file, so it comes last.
    FROM chosen QUALIFY sum(strlen(match_key) + 4) OVER (
        PARTITION BY group_id ORDER BY match_key LIKE 'written:%', weight DESC, match_key) <= $room
)
SELECT group_id, list(match_key ORDER BY match_key) AS match_keys FROM fitting GROUP BY group_id;
