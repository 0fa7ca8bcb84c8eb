-- Is this record a colleague of the others on its domain? A provider's customers name different
-- organisations, which have domains of their own. One body's offices name no organisation at all.
-- Reads: domain_carriers, affiliated, organisations, organisation_sites, phone_holders.
CREATE TEMP TABLE colleagues AS
WITH homes AS (
    SELECT organisation, sum(n) AS sited FROM organisation_sites GROUP BY organisation
)
SELECT carrier.candidate, rec, attribute, value, domain, fits, host, organisation,
       -- No outsider has an address at a government's domain, so a name there is an office's.
       coalesce(rank >= 8 OR kind = 'unit', true)
           OR kind <> 'company' AND regexp_matches(value, '\.(?:gov|gob|gouv|govt|go|mil|int)(?:\.\w\w)?$') AS is_office,
       CASE WHEN is_office THEN NULL
            WHEN kind IN ('name', 'company', 'laboratory', 'centre') THEN key_of(first_word(words))
            ELSE key_of(words) END AS head,
       sited - coalesce(organisation_sites.n, 1) AS elsewhere, organisation_sites.n AS here
FROM domain_carriers carrier
LEFT JOIN (SELECT rec, organisation FROM affiliated) USING (rec)
LEFT JOIN (SELECT candidate AS organisation, kind, rank, words FROM organisations) USING (organisation)
LEFT JOIN homes USING (organisation) LEFT JOIN organisation_sites USING (organisation, site)
WHERE NOT is_label;

WITH heads AS MATERIALIZED (
    SELECT candidate, head, count(*) AS with_head FROM colleagues WHERE head NOT NULL GROUP BY ALL
), agreeing AS (
    SELECT candidate, agreement(with_head) AS same_head, sum(with_head) AS named FROM heads GROUP BY candidate
), counted AS (
    SELECT candidate, count(*) AS n, count_if(fits) AS fitting, count_if(is_office) AS offices,
           count_if(elsewhere > here) AS lodgers
    FROM colleagues GROUP BY candidate
), phoned AS (
    SELECT DISTINCT candidate, rec FROM colleagues JOIN phone_holders USING (rec)
    QUALIFY count(*) OVER (PARTITION BY candidate, phone) > 1
)
SELECT candidate, rec, attribute, domain, 'organisation domain' AS question, value AS text, n,
    -- + Many records give the domain. | Few records give the domain.
    ln(n) AS carriers,
    -- + Its holders name the same organisation. | Its holders name different organisations.
    agreeing.same_head AS agreement,
    -- + Its holders' organisations show the domain. | Its holders' organisations do not show the domain.
    coalesce(fitting, 0) / n AS fitting,
    -- + Its holders name offices and units. | Its holders name organisations of their own.
    offices / n AS offices,
    -- - Its holders' organisations have other domains. | Its holders' organisations have no other domain.
    coalesce(lodgers, 0) / n AS lodgers,
    -- + It is a university's or a public body's domain. | It is a domain that anyone could have.
    regexp_matches(value, '\.(?:gov|gob|gouv|govt|go|edu|ac|mil|int)(?:\.\w\w)?$')::INT AS public_body,
    -- + A holder names the organisation that the others do. | A holder names another organisation than the others.
    (with_head - 1) / nullif(named - 1, 0) AS same_head,
    -- + A holder's organisation shows the domain. | A holder's organisation does not show the domain.
    fits::INT AS fits,
    -- + A holder names an office or a unit. | A holder names an organisation of its own.
    is_office::INT AS is_office,
    -- - A holder's organisation mostly gives another domain. | A holder's organisation gives this domain.
    elsewhere / (elsewhere + here) AS elsewhere,
    -- + Holders share a switchboard. | Holders share no switchboard.
    (phoned.rec NOT NULL)::INT AS same_phone
FROM colleagues JOIN counted USING (candidate) LEFT JOIN agreeing USING (candidate)
LEFT JOIN heads USING (candidate, head) LEFT JOIN phoned USING (candidate, rec);
