-- The records that are in a group before the link fixes. A copy is wherever its lead is.

CREATE OR REPLACE TEMP TABLE members AS
WITH leads AS MATERIALIZED (
    SELECT rec, cluster::HUGEINT AS key, role, similarity
    FROM clusters ANTI JOIN copies USING (rec) WHERE cluster NOT NULL
), in_company AS MATERIALIZED (
    FROM leads SEMI JOIN (SELECT key FROM leads GROUP BY key HAVING count(*) > 1) USING (key)
)
FROM in_company
UNION ALL
SELECT in_company.* REPLACE (copies.rec AS rec) FROM copies JOIN in_company ON in_company.rec = lead;

-- The names that `merge` and `alone` settle: of groups, and of sites that are in none.
CREATE OR REPLACE TEMP TABLE kept_names (key HUGEINT, kept_name VARCHAR);
CREATE OR REPLACE TEMP TABLE named_sites (rec BIGINT, given_name VARCHAR);

-- The records that belong to a group of `earlier_groups`.
CREATE OR REPLACE TEMP TABLE earlier_matches (rec BIGINT, number BIGINT);
