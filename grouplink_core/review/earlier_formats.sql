-- Shows the tables of any format as those of today. What an earlier format did not keep is empty.

-- Format 2 added these tables.
CREATE TABLE IF NOT EXISTS details (
    record_id VARCHAR, latitude FLOAT, longitude FLOAT, confidence FLOAT, brand_id VARCHAR,
    parent_id VARCHAR);

CREATE TABLE IF NOT EXISTS copies (record_id VARCHAR, lead_id VARCHAR);

CREATE TABLE IF NOT EXISTS tie_reasons (
    kind VARCHAR, value VARCHAR, carriers BIGINT, chance FLOAT, reasons_for VARCHAR[],
    reasons_against VARCHAR[]);

-- Formats 2 and 3 added these columns.
CREATE VIEW evidence AS FROM stored_evidence
UNION ALL BY NAME SELECT NULL::FLOAT AS chance, NULL::VARCHAR AS next_word WHERE false;

CREATE VIEW value_fixes AS FROM stored_value_fixes
UNION ALL BY NAME SELECT NULL::VARCHAR AS note WHERE false;

CREATE VIEW link_fixes AS FROM stored_link_fixes
UNION ALL BY NAME
SELECT NULL::VARCHAR AS column_name, NULL::VARCHAR AS value, NULL::VARCHAR AS group_name,
       NULL::VARCHAR AS note
WHERE false;

-- Format 3 added this table. Before it, what a fix moved is told from where the records ended up.
CREATE VIEW named_by_fix AS
SELECT fix, action, group_id, cluster FROM link_fixes JOIN placements USING (record_id);

CREATE VIEW IF NOT EXISTS stored_fix_effects AS
SELECT record_id, fix FROM named_by_fix named JOIN placements USING (cluster)
WHERE action = 'dissolve' AND placements.group_id IS NULL
   OR action IN ('split', 'apart') AND placements.group_id = named.group_id
UNION ALL
SELECT record_id, fix FROM link_fixes WHERE action = 'alone';

-- No format lists what a `gather` took: the members of its group that nothing else put there.
CREATE VIEW fix_effects AS
SELECT record_id, fix FROM stored_fix_effects
UNION ALL
SELECT record_id, fix FROM named_by_fix JOIN placements USING (group_id) ANTI JOIN stored_fix_effects USING (record_id)
WHERE action = 'gather' AND placements.cluster IS NULL;
