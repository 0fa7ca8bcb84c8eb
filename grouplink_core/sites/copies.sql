-- Chooses each site's lead. It has the name that most sites of the file have, so that how often a
-- row is repeated seldom decides, or else the site's most usual one. A stray name is passed over.

INSERT INTO copies
WITH members AS MATERIALIZED (
    SELECT joined.site, id, name, unnest(recs) AS rec,
           (street NOT NULL)::INTEGER + (city NOT NULL)::INTEGER + (postcode NOT NULL)::INTEGER
           + (latitude NOT NULL)::INTEGER AS known
    FROM described JOIN joined USING (id)
), rivals AS MATERIALIZED (
    SELECT site, name, count(*) AS uses FROM members WHERE name NOT NULL GROUP BY site, name
    QUALIFY count(*) OVER (PARTITION BY site) > 1 AND 10 * uses >= max(uses) OVER (PARTITION BY site)
), spread AS (
    SELECT name, count(DISTINCT coalesce(site, -1 - rec)) AS sites
    FROM (FROM cleaned_records SEMI JOIN rivals USING (name))
    LEFT JOIN (SELECT rec, site FROM members) USING (rec) GROUP BY name
), leads AS (
    SELECT site, arg_min(rec, (name IS NULL, -coalesce(sites, 0), -coalesce(uses, 0), length(name), name,
                               -known, id, record_id)) AS lead
    FROM members JOIN records USING (rec) LEFT JOIN (FROM rivals JOIN spread USING (name)) USING (site, name)
    GROUP BY site
)
SELECT rec, lead FROM members JOIN leads USING (site) WHERE rec <> lead;
