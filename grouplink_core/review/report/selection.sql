-- What the page holds: the top of the queue, the groups in it and the largest, and their members.
CREATE OR REPLACE TEMP TABLE queue AS
SELECT *, row_number() OVER (ORDER BY pairs DESC, doubt, group_id, other_group, record_id, attribute) AS place
FROM doubts
QUALIFY row_number() OVER (
    PARTITION BY doubt ORDER BY pairs DESC, group_id, other_group, record_id, attribute) <= $questions;

CREATE OR REPLACE TEMP TABLE chosen AS
WITH asked_about AS (SELECT unnest([group_id, other_group]) AS group_id FROM queue),
largest AS (SELECT group_id FROM all_groups ORDER BY size DESC, group_id LIMIT $groups)
FROM all_groups SEMI JOIN (FROM asked_about UNION FROM largest) USING (group_id);

CREATE OR REPLACE TEMP TABLE core_numbers AS
SELECT group_id, core, count(*) AS size,
       row_number() OVER (PARTITION BY group_id ORDER BY count(*) DESC, core) AS part
FROM placements SEMI JOIN chosen USING (group_id) WHERE core IS NOT NULL GROUP BY group_id, core;

-- `part` numbers a group's cores from 1, the largest first. Its satellites are part 0.
CREATE OR REPLACE TEMP TABLE members AS
SELECT record_id, group_id, similarity, coalesce(part, 0) AS part,
       record_id IN (SELECT record_id FROM crossings) AS crosses
FROM placements SEMI JOIN chosen USING (group_id) LEFT JOIN core_numbers USING (group_id, core);

-- A fix names a group by one member: a typical one, that nobody is likely to take out.
CREATE OR REPLACE TEMP TABLE anchors AS
SELECT group_id, arg_min(record_id, (part <> 1, crosses, -similarity, record_id)) AS anchor
FROM members GROUP BY group_id;

CREATE OR REPLACE TEMP TABLE bridges AS
WITH seen_from AS (
    SELECT group_id AS shown_in, home AS other_group, true AS is_member, * FROM crossings
    WHERE home IS NOT NULL
    UNION ALL
    SELECT home, group_id, false, * FROM crossings
), by_record AS (
    SELECT shown_in, other_group, record_id, is_member, bool_or(suspect) AS suspect,
           max(pairs) AS pairs,
           arg_min({kind: kind, value: value}, (contains(kind, 'brand'), kind, value)) AS through
    FROM seen_from SEMI JOIN chosen ON chosen.group_id = shown_in GROUP BY ALL
)
SELECT *, count(*) OVER (PARTITION BY shown_in) AS total,
       row_number() OVER (
           PARTITION BY shown_in ORDER BY suspect DESC, pairs DESC, record_id, other_group) AS place
FROM by_record QUALIFY place <= $bridges;

-- Each group's parts take turns, so that none goes unseen. The weakest members come first, and
-- records that are alone fill any room that is left.
CREATE OR REPLACE TEMP TABLE shown AS
WITH needed AS (
    SELECT record_id FROM queue WHERE record_id IS NOT NULL
    UNION SELECT anchor FROM anchors UNION SELECT record_id FROM bridges
), in_turns AS (
    SELECT record_id, row_number() OVER (
        PARTITION BY group_id, part ORDER BY similarity, record_id) AS turn
    FROM members ORDER BY turn, record_id LIMIT $records
), others AS (
    SELECT record_id FROM groups WHERE group_id IS NULL ORDER BY record_id LIMIT $alone
)
FROM needed UNION SELECT record_id FROM in_turns UNION FROM others;

CREATE OR REPLACE TEMP TABLE picked AS
SELECT record_id, group_id, similarity, list_value(*COLUMNS('^cell')) AS cells
FROM groups SEMI JOIN shown USING (record_id);

CREATE OR REPLACE TEMP TABLE held AS
SELECT members.group_id, record_id, part, attribute, kind, value, verdict,
       record_id IN (FROM shown) AS on_page
FROM evidence JOIN members USING (record_id) WHERE verdict IN ('owned', 'named');

-- What holds each group together, counted over all its members: its chief values, and any other
-- that a record on the page has.
CREATE OR REPLACE TEMP TABLE ties AS
WITH borrowed AS (
    SELECT DISTINCT shown_in AS group_id, through.kind, through.value, true AS borrowed
    FROM bridges WHERE NOT is_member
), counted AS (
    SELECT group_id, kind, value, min(attribute) AS attribute, max(verdict) AS verdict,
           count(*) AS holders, list_sort(list_distinct(list(part))) AS parts,
           bool_or(on_page OR borrowed) AS needed
    FROM held LEFT JOIN borrowed USING (group_id, kind, value)
    GROUP BY group_id, kind, value HAVING holders > 1 OR bool_or(borrowed)
)
SELECT *, count(*) OVER (PARTITION BY group_id) AS total,
       row_number() OVER (PARTITION BY group_id ORDER BY holders DESC, kind, value) AS place
FROM counted QUALIFY place <= $values OR needed;
