-- What the page holds. The largest groups and those in its questions come with their evidence.
CREATE OR REPLACE TEMP TABLE chosen AS
FROM all_groups WHERE place <= $groups OR group_id IN (SELECT unnest($asked_groups::JSON::VARCHAR[]));

-- The least certain members have the first turns.
CREATE OR REPLACE TEMP TABLE members AS
SELECT record_id, group_id, latitude, longitude,
       row_number() OVER (
           PARTITION BY group_id
           ORDER BY round(coalesce(confidence, sites.similarity), 1), hash(record_id), record_id) AS turn
FROM sites SEMI JOIN chosen USING (group_id);

-- A bridge is shown in its own group, and in the one whose value it has.
CREATE OR REPLACE TEMP TABLE bridges AS
WITH by_record AS (
    SELECT shown_in, home, record_id, bool_or(suspect) AS suspect,
           arg_min({attribute: attribute, kind: kind, value: value}, (is_name(kind), kind, value)) AS through
    FROM (SELECT unnest([group_id, home]) AS shown_in, * FROM crossings WHERE home NOT NULL)
    WHERE shown_in IN (SELECT group_id FROM chosen WHERE place <= $groups) GROUP BY ALL
)
SELECT *, count(*) OVER (PARTITION BY shown_in) AS total,
       row_number() OVER (PARTITION BY shown_in ORDER BY suspect DESC, record_id, home) AS place
FROM by_record QUALIFY place <= $bridges;

-- The chosen groups take turns, so that none goes unseen. The members of the other groups, and then
-- lone sites, fill any room that is left.
CREATE OR REPLACE TEMP TABLE shown AS
WITH needed AS (
    SELECT unnest($asked_records::JSON::VARCHAR[]) AS record_id UNION SELECT record_id FROM bridges
), in_turns AS (
    SELECT record_id FROM all_sites LEFT JOIN (SELECT record_id, turn FROM members) USING (record_id)
    LEFT JOIN (SELECT group_id, place FROM all_groups) USING (group_id)
    ORDER BY record_id NOT IN (FROM needed), turn, place, record_id LIMIT $records
)
FROM needed UNION FROM in_turns;

CREATE OR REPLACE TEMP TABLE picked AS
SELECT record_id, group_id, similarity, list_value(*COLUMNS('^cell')) AS cells
FROM groups SEMI JOIN shown USING (record_id);

CREATE OR REPLACE TEMP TABLE near AS
SELECT record_id, runner_up FROM placements SEMI JOIN shown USING (record_id)
WHERE runner_up IS NOT NULL;

CREATE OR REPLACE TEMP TABLE listed AS
FROM all_groups WHERE place <= $listed OR group_id IN (
    SELECT group_id FROM chosen UNION SELECT group_id FROM picked
    UNION SELECT home FROM bridges UNION SELECT runner_up FROM near);

CREATE OR REPLACE TEMP TABLE held AS
SELECT members.group_id, record_id, attribute, kind, value, verdict,
       record_id IN (FROM shown) AS on_page
FROM evidence JOIN members USING (record_id) WHERE verdict IN ('owned', 'named');

-- What holds each group together, counted over all its members: its chief values, and any other
-- that a record on the page has. Near spellings are too many for that.
CREATE OR REPLACE TEMP TABLE ties AS
WITH counted AS (
    SELECT group_id, kind, value, min(attribute) AS attribute, max(verdict) AS verdict,
           count(*) AS holders, bool_or(on_page) AS needed
    FROM held GROUP BY group_id, kind, value HAVING holders > 1
)
SELECT *, row_number() OVER (PARTITION BY group_id ORDER BY holders DESC, kind, value) AS place
FROM counted QUALIFY place <= $values OR needed AND kind <> 'spelling';

-- Of the names that were weighed on a record and not kept, the one that came nearest.
CREATE OR REPLACE TEMP TABLE unused AS
SELECT record_id, attribute, kind, value, reason FROM discarded SEMI JOIN shown USING (record_id)
UNION
SELECT record_id, attribute, kind, value, verdict FROM evidence SEMI JOIN shown USING (record_id)
WHERE verdict IN ('shared', 'suspect', 'unlikely')
QUALIFY NOT is_name(kind) OR row_number() OVER (
    PARTITION BY record_id, is_name(kind) ORDER BY chance DESC, value) = 1;

-- Coordinates go to the page as whole numbers, each step about ten metres.
CREATE OR REPLACE TEMP MACRO spot(latitude, longitude) AS
    if(latitude IS NULL, NULL, [round(latitude::DOUBLE * 1e4)::INTEGER, round(longitude::DOUBLE * 1e4)::INTEGER]);
