-- One domain for each record, as a GROUP BY needs: a website's before an e-mail's, then the one
-- that most records hold.

CREATE OR REPLACE TABLE main_domains AS
WITH domains AS (
    SELECT rec, value, list_contains($websites::VARCHAR[], attribute) AS is_website,
        count(*) OVER (PARTITION BY value) AS holders
    FROM cleaned_values WHERE kind = 'domain' AND discarded IS NULL
)
SELECT rec, max((is_website, holders, value))[3] AS group_id FROM domains GROUP BY rec;
