-- Is this record a colleague of the others on its domain? A provider's customers name different
-- organisations, which have domains of their own. One body's offices name no organisation at all.
-- Reads: domain_carriers, affiliated, organisations, organisation_websites, phone_holders.
CREATE TEMP TABLE colleagues AS
WITH homes AS (
    SELECT organisation, sum(n) AS online FROM organisation_websites GROUP BY organisation
)
SELECT carrier.candidate, rec, attribute, value, domain, fits, host, organisation,
       -- No outsider has an address at a government's domain, so a name there is an office's.
       coalesce(rank >= 8 OR kind = 'unit', true)
           OR kind <> 'company' AND regexp_matches(value, '\.(?:gov|gob|gouv|govt|go|mil|int)(?:\.\w\w)?$') AS is_office,
       CASE WHEN is_office THEN NULL
            WHEN kind IN ('name', 'company', 'laboratory', 'centre') THEN key_of(first_word(words))
            ELSE key_of(words) END AS head,
       online - coalesce(organisation_websites.n, 1) AS elsewhere, organisation_websites.n AS here
FROM domain_carriers carrier
LEFT JOIN (SELECT rec, organisation FROM affiliated) USING (rec)
LEFT JOIN (SELECT candidate AS organisation, kind, rank, words FROM organisations) USING (organisation)
LEFT JOIN homes USING (organisation) LEFT JOIN organisation_websites USING (organisation, website)
WHERE NOT is_label;

CREATE TEMP TABLE colleague_chances AS
WITH heads AS MATERIALIZED (
    SELECT candidate, head, count(*) AS with_head FROM colleagues WHERE head NOT NULL GROUP BY ALL
), agreeing AS (
    SELECT candidate, agreement(with_head) AS same_head, sum(with_head) AS named FROM heads GROUP BY candidate
), counted AS (
    SELECT candidate, count(*) AS n, count_if(fits) AS fitting, count_if(is_office) AS offices,
           count_if(elsewhere > here) AS lodgers
    FROM colleagues GROUP BY candidate
), phoned AS (
    SELECT DISTINCT candidate, rec, true AS on_a_phone FROM colleagues JOIN phone_holders USING (rec)
    QUALIFY count(*) OVER (PARTITION BY candidate, phone) > 1
), facts AS (
    SELECT *, 'organisation domain' AS question
    FROM colleagues JOIN counted USING (candidate) LEFT JOIN agreeing USING (candidate)
    LEFT JOIN heads USING (candidate, head) LEFT JOIN phoned USING (candidate, rec)
)
SELECT candidate, rec, attribute, domain, value AS text, n, question, signals, score, chance FROM weigh_colleague('facts');
