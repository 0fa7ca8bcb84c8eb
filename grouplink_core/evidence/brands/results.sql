-- Each site's brand and parent, for the output.
-- By rec.
INSERT INTO brand_matches
SELECT rec, brand_id, spelling, parent_id FROM matches JOIN found_brands USING (brand_id)
UNION ALL
SELECT rec, NULL, NULL, min(parent_id)
FROM websites ANTI JOIN matches USING (rec) JOIN parent_domains USING (domain)
ANTI JOIN (SELECT rec, value_key AS domain FROM wrong_domains) USING (rec, domain) GROUP BY rec;
