-- The records of every cluster and site that a link fix reaches, with what ties them to each other.

CREATE OR REPLACE TEMP TABLE touched AS
WITH named AS (
    SELECT unnest([rec, other]) AS rec FROM matched_fixes UNION SELECT rec FROM fitting
), leads AS (
    SELECT coalesce(lead, rec) AS lead FROM named LEFT JOIN copies USING (rec) WHERE rec NOT NULL
), reached AS (
    SELECT lead AS rec FROM leads
    UNION SELECT rec FROM copies SEMI JOIN leads USING (lead)
    UNION SELECT rec FROM members WHERE key IN (SELECT key FROM members SEMI JOIN named USING (rec))
)
SELECT rec, coalesce(lead, rec) AS site, key
FROM reached LEFT JOIN copies USING (rec) LEFT JOIN members USING (rec);

-- Only a split asks what ties the members. A copy has the ties of its lead.
WITH weighed AS (
    SELECT site AS rec FROM touched
    WHERE EXISTS (FROM matched_fixes WHERE action IN ('apart', 'split'))
), links AS (
    SELECT rec, list(DISTINCT link) AS links
    FROM block_links SEMI JOIN weighed USING (rec) GROUP BY rec
), ties AS (
    SELECT rec AS site, core, name, links, traits
    FROM (FROM blocks SEMI JOIN weighed USING (rec))
    LEFT JOIN (FROM cores SEMI JOIN weighed USING (rec)) USING (rec)
    LEFT JOIN links USING (rec)
)
SELECT rec, site, key, core, md5_number_lower(record_id), name, coalesce(links, []), coalesce(traits, [])
FROM touched JOIN records USING (rec) LEFT JOIN ties USING (site);
