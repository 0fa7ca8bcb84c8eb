-- Chooses each site's lead: a row with its most usual name, and of those the one that says most.

INSERT INTO copies
WITH listings AS (
    SELECT joined.site, name, recs,
           (street NOT NULL)::INTEGER + (city NOT NULL)::INTEGER + (postcode NOT NULL)::INTEGER
           + (latitude NOT NULL)::INTEGER AS known,
           sum(len(recs)) OVER (PARTITION BY joined.site, name) AS namesakes
    FROM described JOIN joined USING (id)
), members AS MATERIALIZED (
    SELECT site, rec, (name IS NULL, -namesakes, length(name), name, -known, record_id) AS rank
    FROM (SELECT * EXCLUDE (recs), unnest(recs) AS rec FROM listings) JOIN records USING (rec)
), leads AS (
    SELECT site, arg_min(rec, rank) AS lead FROM members GROUP BY site
)
SELECT rec, lead FROM members JOIN leads USING (site) WHERE rec <> lead;
