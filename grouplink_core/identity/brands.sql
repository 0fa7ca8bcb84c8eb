-- The known brands of the groups of `exported`, and of records. A group takes the brand that most of
-- its sites show, if a quarter do. A record that a fix took out of a group has none of its own.
CREATE OR REPLACE TEMP TABLE record_brands AS
WITH taken_out AS (
    SELECT rec FROM fix_effects WHERE effect IN ('parted', 'alone')
    UNION SELECT rec FROM records SEMI JOIN (FROM link_fixes WHERE action = 'alone') USING (record_id)
)
FROM (SELECT rec, brand_id, spelling, parent_id FROM brand_matches
      UNION ALL
      SELECT copies.rec, brand_id, spelling, parent_id FROM copies JOIN brand_matches ON brand_matches.rec = lead)
ANTI JOIN taken_out USING (rec);

CREATE OR REPLACE TEMP TABLE group_brands AS
WITH votes AS (
    SELECT key, brand_id, spelling, parent_id, count(DISTINCT site) AS votes
    FROM record_brands JOIN exported USING (rec) GROUP BY ALL
), sizes AS (
    SELECT key, count(DISTINCT site) AS sites FROM exported SEMI JOIN votes USING (key) GROUP BY key
)
SELECT key, brand_id, spelling, parent_id FROM votes JOIN sizes USING (key) WHERE 4 * votes >= sites
QUALIFY row_number() OVER (PARTITION BY key ORDER BY brand_id IS NULL, votes DESC, brand_id, parent_id) = 1;
