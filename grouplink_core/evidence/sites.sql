-- Every usable domain on every record, shared or not: a namesake's own domain is telling too.

-- "Acme Tools" fits acmetools.com, acme.de, myacme.net and at.com.
CREATE OR REPLACE TEMP MACRO fits(name, label) AS coalesce(
    contains(replace(name, ' ', ''), label) AND length(label) > 2
    OR split_part(name, ' ', 1) = label
    OR length(split_part(name, ' ', 1)) > 2 AND starts_with(label, split_part(name, ' ', 1))
    OR length(split_part(name, ' ', 1)) > 3 AND contains(label, split_part(name, ' ', 1))
    OR length(label) < 6 AND starts_with(
        regexp_replace(regexp_replace(name, ' (?:of|for|the|de)\b', '', 'g'), '(\S)\S* ?', '\1', 'g'),
        label) AND length(label) > 1
    OR starts_with(label, replace(name, ' ', '')),
    false);

CREATE TEMP TABLE sites AS
WITH domains AS (
    SELECT rec, hash(kind, value) AS value_key, value AS domain,
           min(host) AS host
    FROM cleaned_values WHERE kind = 'domain' AND discarded IS NULL GROUP BY ALL
)
SELECT rec, value_key, split_part(domain, '.', 1) AS label, hash(host) AS host, fits(name, replace(split_part(domain, '.', 1), '-', '')) AS fits,
       if(domain[-3] = '.', domain[-2:], '') AS nation,
       hash(replace(stem, ' ', '')) AS stem_key, hash(split_part(name, ' ', 1)) AS head,
       nullif(hash(location), hash(NULL)) AS place, nullif(hash(category), hash(NULL)) AS trade
FROM domains JOIN cleaned_records USING (rec);

CREATE TEMP TABLE rejected (rec BIGINT, value_key UBIGINT, verdict VARCHAR);
