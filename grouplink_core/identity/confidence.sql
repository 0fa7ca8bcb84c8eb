-- How much of its group is likely to be truly with each record. A tie speaks only for the members
-- that it reaches. For the others, the record is only as sure as the group's members are on average.
CREATE OR REPLACE TEMP TABLE confidences AS
WITH tied AS MATERIALIZED (
    SELECT rec, key, kind, clique, chance FROM evidence JOIN members USING (rec)
    WHERE chance NOT NULL AND (clique NOT NULL OR verdict = 'unlikely' AND kind LIKE '%brand')
),
reaches AS (
    SELECT key, clique, count(*) AS reach FROM tied WHERE clique NOT NULL GROUP BY ALL
),
best AS MATERIALIZED (
    SELECT rec, key, max(chance) AS chance, (max(coalesce(reach, 1)) - 1) / greatest(1, any_value(sites) - 1) AS reached,
        bool_or(kind = 'spelling') AS in_pairs
    FROM tied LEFT JOIN reaches USING (key, clique) JOIN headings USING (key)
    GROUP BY rec, key
),
typical AS (
    -- Near spellings are tied two at a time, so a short reach says nothing against them.
    SELECT key, avg((1000 * chance * if(in_pairs, 1, sqrt(reached)))::INT) / 1000 AS cohesion FROM best GROUP BY key
)
SELECT rec AS site, key, round(chance * (reached + (1 - reached) * cohesion), 3) AS confidence
FROM best JOIN typical USING (key);
