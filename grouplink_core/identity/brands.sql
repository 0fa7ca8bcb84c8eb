-- Gives groups, and records that are alone, their known brand. A group takes the brand that most of
-- its sites show, if a quarter do. A record that a fix took out of a group has none of its own.
CREATE OR REPLACE TEMP TABLE branded AS
WITH taken_out AS (
    SELECT rec FROM fix_effects WHERE effect IN ('parted', 'alone')
    UNION SELECT rec FROM records SEMI JOIN (FROM link_fixes WHERE action = 'alone') USING (record_id)
), shown AS MATERIALIZED (
    FROM (SELECT rec, rec AS site, brand_id, spelling, parent_id FROM brand_matches
          UNION ALL
          SELECT copies.rec, lead, brand_id, spelling, parent_id FROM copies JOIN brand_matches ON brand_matches.rec = lead)
    ANTI JOIN taken_out USING (rec)
), votes AS (
    SELECT group_id, shown.brand_id, spelling, shown.parent_id, count(DISTINCT site) AS sites
    FROM shown JOIN groups USING (rec) WHERE group_id NOT NULL GROUP BY group_id, group_sites, shown.brand_id, spelling, shown.parent_id
    HAVING 4 * sites >= group_sites
), chosen AS (
    FROM votes
    QUALIFY row_number() OVER (PARTITION BY group_id ORDER BY brand_id IS NULL, sites DESC, brand_id, parent_id) = 1
), inherited AS MATERIALIZED (
    SELECT rec, chosen.brand_id, spelling, chosen.parent_id FROM groups JOIN chosen USING (group_id)
)
FROM inherited
UNION ALL
SELECT rec, brand_id, NULL, parent_id FROM shown ANTI JOIN inherited USING (rec);

UPDATE groups SET brand_id = branded.brand_id, parent_id = branded.parent_id, group_name = coalesce(spelling, group_name)
FROM branded WHERE groups.rec = branded.rec;
