-- Moves the sites that belong to an earlier group into it. Each goes by its surest key.

CREATE OR REPLACE TEMP TABLE earlier_keys AS
SELECT number, unnest(match_keys) AS match_key FROM earlier_groups;

-- Keys are compared without their spaces, so a name may match whatever its first word is.
INSERT INTO key_words
SELECT 'start', split_part(name, ' ', 1) FROM cleaned_records
UNION
SELECT 'inner', split_part(match_key[7:], ' ', 1) FROM earlier_keys WHERE match_key ^@ 'inner:';

INSERT INTO earlier_matches
WITH offered AS (
    FROM row_keys
    UNION ALL
    SELECT rec, kind || ':' || phrase FROM key_phrases JOIN cleaned_records USING (name)
), sited AS MATERIALIZED (
    SELECT rec, coalesce(lead, rec) AS site, key
    FROM cleaned_records LEFT JOIN copies USING (rec) LEFT JOIN members USING (rec)
), direct AS MATERIALIZED (
    SELECT site, any_value(key) AS key, arg_min(number, (
        list_position(['number', 'written', 'name', 'start', 'known', 'inner', 'part', 'domain'], split_part(match_key, ':', 1)),
        -length(match_key), number)) AS number
    FROM (SELECT rec, replace(match_key, ' ', '') AS match_key FROM offered)
    JOIN (SELECT number, replace(match_key, ' ', '') AS match_key FROM earlier_keys) USING (match_key)
    JOIN sited USING (rec) GROUP BY site
), followed AS (
    -- A new spelling goes where most of the sites that it is linked to go.
    SELECT key, min((-votes, number))[2] AS number
    FROM (SELECT key, number, count(*) AS votes FROM direct GROUP BY ALL)
    JOIN (SELECT key, count(DISTINCT site) AS sites FROM sited GROUP BY key) USING (key)
    GROUP BY key, sites HAVING $singles OR 2 * max(votes) >= sites
)
SELECT rec, coalesce(direct.number, followed.number) AS chosen
FROM sited LEFT JOIN direct USING (site) LEFT JOIN followed ON followed.key = sited.key WHERE chosen NOT NULL;

CREATE OR REPLACE TEMP TABLE members AS
WITH others AS (
    FROM members ANTI JOIN earlier_matches USING (rec) LEFT JOIN copies USING (rec)
    QUALIFY min(coalesce(lead, rec)) OVER (PARTITION BY key) < max(coalesce(lead, rec)) OVER (PARTITION BY key)
)
SELECT rec, key, role, similarity FROM others
UNION ALL
-- These keys lie above those of clusters and of single companies.
SELECT rec, (2::HUGEINT << 64) + number, coalesce(role, 'satellite'), similarity
FROM earlier_matches LEFT JOIN members USING (rec);
