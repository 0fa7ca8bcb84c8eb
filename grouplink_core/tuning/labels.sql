-- A record that is known to be alone is a group of its own. So is an unlabelled one, if groups
-- are labelled whole; but it is not `known`, and only counts against the others.
CREATE OR REPLACE TEMP TABLE labels AS
SELECT rec, key_of(coalesce('group ' || "group", 'alone ' || record_id)) AS "group",
       key_of(record_id) AS lot, truth.record_id IS NOT NULL AS known
FROM records LEFT JOIN truth USING (record_id) ANTI JOIN copies USING (rec) WHERE known OR $whole_groups;

-- Every record counts alike in the score, but a fit in which it did would learn only from the few
-- largest chains. So the carriers of a candidate count for less, the more there are.
CREATE OR REPLACE TEMP MACRO worth(n) AS n ** 0.7;

SET VARIABLE all_worth = (
    SELECT coalesce(sum(worth(n)), 0) + 50
    FROM (SELECT count(*) AS n FROM labels GROUP BY "group" HAVING n > 1));
