-- A node is named by the least `tie` of its records, so that a core can be named by its nodes.
CREATE TEMP TABLE nodes AS
WITH entries AS (
    SELECT rec, list_sort(list(clique)) AS cliques FROM v_cliques GROUP BY rec
)
SELECT block, min(tie) AS node, count(*) AS weight, cliques, list(rec) AS recs
FROM entries JOIN blocks USING (rec)
GROUP BY block, cliques;

INSERT INTO simplified_index SELECT block, node, weight, cliques FROM nodes;

INSERT INTO node_members SELECT block, node, unnest(recs) FROM nodes;
