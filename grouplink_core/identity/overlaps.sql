-- How the new groups overlap the `known` ones. Source 0 is the first to inherit from, and age 0
-- marks a group as published, where greater ages are its former memberships.

CREATE OR REPLACE TEMP TABLE grouped AS
SELECT record_id, group_id AS key, group_size FROM groups WHERE group_id NOT NULL;

CREATE OR REPLACE TEMP TABLE "overlaps" AS
WITH counted AS (
    SELECT key, group_size, source, group_id, age, size, count(*) AS shared
    FROM known JOIN grouped USING (record_id)
    GROUP BY ALL
)
FROM counted
-- One stray record does not relate two larger groups, and a former id needs a majority.
WHERE if(age = 0, shared > 1 OR least(size, group_size) = 2, 2 * shared > least(size, group_size));

-- The ids of source 0 that take part in a merge or a split.
CREATE OR REPLACE TEMP TABLE reshaped AS
SELECT key, group_id FROM "overlaps"
WHERE source = 0 AND age = 0
QUALIFY count(*) OVER (PARTITION BY key) > 1 OR count(*) OVER (PARTITION BY group_id) > 1;

-- Nearly every group simply goes on.
CREATE OR REPLACE TEMP TABLE settled AS
SELECT key, group_id FROM "overlaps" ANTI JOIN reshaped USING (key) WHERE source = 0 AND age = 0;

-- The ids that the other groups could claim, with all their claimants.
CREATE OR REPLACE TEMP TABLE contested AS
SELECT *, key IN (SELECT key FROM settled) AS is_settled FROM "overlaps"
WHERE group_id IN (SELECT group_id FROM "overlaps" ANTI JOIN settled USING (key));

SELECT key, group_size, source, group_id, age, size, shared, is_settled FROM contested;
