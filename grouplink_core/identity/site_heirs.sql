-- Gives the sites that have no id yet those of one publication. An id follows the site with most
-- rows that say what its rows said, and failing that the site with most of its records.

INSERT INTO site_heirs
WITH waiting AS MATERIALIZED (
    SELECT lead, record_id, site_rows.place, name, marks.place AS street
    FROM site_rows ANTI JOIN site_heirs USING (lead) JOIN marks USING (rec, record_id)
), free AS MATERIALIZED (
    FROM known_sites ANTI JOIN site_heirs USING (site_id)
), telling AS (
    -- Two branches at a town's centre may say the same.
    SELECT place, min(site_id) AS site_id FROM free GROUP BY place HAVING min(site_id) = max(site_id)
), votes AS (
    SELECT lead, site_id, record_id, 1 AS places, 0 AS records FROM waiting JOIN telling USING (place)
    UNION ALL
    SELECT lead, site_id, record_id, 0, 1 FROM waiting JOIN free USING (record_id)
    WHERE much_the_same(free.name, free.street, waiting.name, waiting.street)
), claims AS (
    SELECT lead, site_id, (-sum(places), -sum(records), min(record_id), site_id) AS rank
    FROM votes GROUP BY lead, site_id
), wishes AS (
    SELECT lead, arg_min(site_id, rank) AS site_id, min(rank) AS rank FROM claims GROUP BY lead
)
SELECT arg_min(lead, rank), site_id FROM wishes GROUP BY site_id;
