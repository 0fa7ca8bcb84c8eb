-- Every usable domain on every site, since a namesake's own domain is telling too. One that two
-- sites hold is a candidate, and so is a label that stands under several countries' suffixes.

CREATE OR REPLACE TEMP MACRO initials(name) AS
    regexp_replace(regexp_replace(name, ' (?:of|for|the|de)\b', '', 'g'), '(\S)\S* ?', '\1', 'g');

-- "Acme Tools" fits acmetools.com, acme.de, myacme.net and at.com. The shorter a piece, the more
-- exactly it must match, since short ones turn up by chance.
CREATE OR REPLACE TEMP MACRO parts_fit(name, unspaced, first, label) AS
    CASE WHEN name IS NULL THEN false
         WHEN starts_with(label, unspaced) OR first = label THEN true
         WHEN contains(unspaced, label) AND length(label) > 2 THEN true
         WHEN contains(label, first) AND length(first) > if(starts_with(label, first), 2, 3) THEN true
         WHEN length(label) BETWEEN 2 AND 5 AND unicode(name) = unicode(label) THEN starts_with(initials(name), label)
         ELSE false END;

-- By rec.
CREATE TEMP TABLE several_urls AS SELECT rec FROM site_values WHERE kind = 'domain' GROUP BY rec HAVING count(*) > 1;

-- By rec.
CREATE TEMP TABLE websites AS
WITH given AS NOT MATERIALIZED (
    SELECT rec, value, host, attribute FROM site_values WHERE kind = 'domain'
), once AS (
    FROM given ANTI JOIN several_urls USING (rec)
    UNION ALL
    SELECT rec, value, min(host), min(attribute) FROM given SEMI JOIN several_urls USING (rec) GROUP BY ALL
), labelled AS (
    -- A page on a platform is known by its own part.
    SELECT *, replace(CASE WHEN contains(value, '/') THEN split_part(value, '/', -1)
                           ELSE split_part(value, '.', 1) END, '-', '') AS label
    FROM once
), named AS (
    SELECT *, replace(name, ' ', '') AS unspaced, first_word(name) AS first FROM labelled JOIN listings USING (rec)
    LEFT JOIN heads USING (name_id)
)
SELECT rec, attribute, value, key_of('domain:' || value) AS domain, label, key_of('label:' || label) AS website,
       hash_of(host) AS host, if(value LIKE '%.__', right(value, 2), '') AS nation,
       parts_fit(name, unspaced, first, label) AS fits, stem_key, coalesce(head, name_key(head_of(name))) AS head,
       name_id, trade, territory
FROM named;

-- By rec.
CREATE TEMP TABLE several_domains AS
SELECT rec FROM websites SEMI JOIN several_urls USING (rec) GROUP BY rec HAVING count(*) > 1;

-- By website.
CREATE TEMP TABLE shared_domains AS
SELECT domain, website, nation, count(*) AS holders FROM websites
SEMI JOIN (SELECT website FROM websites GROUP BY website HAVING count(*) > 1) USING (website)
GROUP BY ALL;

-- By website.
CREATE TEMP TABLE domain_carriers AS
WITH international AS (
    SELECT website FROM shared_domains GROUP BY website HAVING min(nation) < max(nation)
)
SELECT domain AS candidate, false AS is_label, *
FROM websites SEMI JOIN (FROM shared_domains WHERE holders > 1) USING (domain)
UNION ALL
SELECT website, true, * FROM websites SEMI JOIN international USING (website)
QUALIFY row_number() OVER (PARTITION BY rec, website ORDER BY value) = 1;

CREATE TEMP TABLE phone_holders AS
SELECT rec, value_key AS phone, name_key(head_of(name)) AS head FROM held WHERE kind = 'phone';
