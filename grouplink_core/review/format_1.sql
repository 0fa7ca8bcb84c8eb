-- Shows the tables of format 1 as those of today. What it did not keep is empty.
CREATE VIEW evidence AS SELECT *, NULL::FLOAT AS chance FROM stored_evidence;

CREATE VIEW link_fixes AS
SELECT *, NULL::VARCHAR AS column_name, NULL::VARCHAR AS value FROM stored_link_fixes;

CREATE TABLE details (
    record_id VARCHAR, latitude FLOAT, longitude FLOAT, confidence FLOAT, brand_id VARCHAR,
    parent_id VARCHAR);

CREATE TABLE copies (record_id VARCHAR, lead_id VARCHAR);

CREATE TABLE tie_reasons (
    kind VARCHAR, value VARCHAR, carriers BIGINT, chance FLOAT, reasons_for VARCHAR[],
    reasons_against VARCHAR[]);
