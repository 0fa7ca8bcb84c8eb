-- A brand has a domain for each country, with the brand in its label: acme.de and acme-hellas.gr.
INSERT INTO kin
SELECT brand, label FROM other_labels
WHERE spelled AND home.spelled AND home.n >= $several AND same_trade
  AND NOT list_has_any(nations, home.nations);

-- One label under several countries' suffixes is a brand even where no name carries it.
INSERT INTO claims
WITH by_domain AS (
    SELECT label, value_key, nation, count(*) AS n FROM trusted_sites WHERE users > 1 OR fits
    GROUP BY ALL
), families AS (
    SELECT label FROM by_domain GROUP BY ALL
    HAVING min(nation) < max(nation) AND sum(n) >= $several
)
SELECT rec, replace(label, '-', ''), NULL, NULL
FROM trusted_sites SEMI JOIN families USING (label) WHERE users > 1 OR fits;
