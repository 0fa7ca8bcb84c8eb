-- How the new groups overlap the `known` ones. Source 0 is the first to inherit from, and age 0
-- marks a group as published, where greater ages are its former memberships.

-- `labels` are what a group is known by once its records and its sites are all new.
CREATE OR REPLACE TEMP TABLE grouped AS
WITH domains AS (
    SELECT rec, min(value) AS domain FROM evidence WHERE kind = 'domain' AND verdict = 'owned' GROUP BY rec
)
SELECT record_id, group_id AS key, group_size, marks.name, place,
    [cleaned_records.name, lower(group_name), '@' || domain] AS labels
FROM groups JOIN marks USING (rec, record_id) LEFT JOIN cleaned_records USING (rec) LEFT JOIN domains USING (rec)
WHERE group_id NOT NULL;

CREATE OR REPLACE TEMP TABLE "overlaps" AS
WITH counted AS (
    SELECT key, group_size, source, group_id, age, size, count(*) AS shared, false AS by_labels
    FROM continued('known', 'grouped') JOIN grouped USING (record_id)
    GROUP BY ALL
)
FROM counted
-- One stray record does not relate two larger groups, and a former id needs a majority.
WHERE if(age = 0, shared > 1 OR least(size, group_size) <= 2, 2 * shared > least(size, group_size));

-- The ids of source 0 that take part in a merge or a split.
CREATE OR REPLACE TEMP TABLE reshaped AS
SELECT key, group_id FROM "overlaps"
WHERE source = 0 AND age = 0
QUALIFY count(*) OVER (PARTITION BY key) > 1 OR count(*) OVER (PARTITION BY group_id) > 1;

-- Nearly every group simply goes on.
CREATE OR REPLACE TEMP TABLE settled AS
SELECT key, group_id FROM "overlaps" ANTI JOIN reshaped USING (key) WHERE source = 0 AND age = 0;

-- The ids that no record or site continues. One label is enough for a company. Chains have
-- namesakes, so they need one on half their records.
INSERT INTO "overlaps"
WITH new AS MATERIALIZED (
    SELECT key, group_size, place, record_id, unnest(labels) AS label FROM grouped ANTI JOIN settled USING (key)
), old AS (
    SELECT DISTINCT * FROM (SELECT source, group_id, age, size, unnest(labels) AS label
                            FROM known ANTI JOIN "overlaps" USING (group_id))
    SEMI JOIN new USING (label)
)
SELECT key, group_size, source, group_id, age, size, count(DISTINCT record_id) AS shared, true
FROM new JOIN old USING (label) GROUP BY ALL HAVING 2 * shared >= group_size OR any_value(place) = 0;

-- The ids that the other groups could claim, with all their claimants.
CREATE OR REPLACE TEMP TABLE contested AS
SELECT *, key IN (SELECT key FROM settled) AS is_settled FROM "overlaps"
WHERE group_id IN (SELECT group_id FROM "overlaps" ANTI JOIN settled USING (key));

SELECT key, group_size, source, group_id, age, size, shared, by_labels, is_settled FROM contested;
