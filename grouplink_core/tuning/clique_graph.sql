-- A graph of the v-cliques, in which each record ties its cliques to the first of them.

CREATE OR REPLACE TABLE clique_vertices AS
SELECT rec, dense_rank() OVER (ORDER BY block, clique) - 1 AS vertex FROM v_cliques;

CREATE OR REPLACE TABLE first_cliques AS
SELECT rec, min(vertex) AS vertex FROM clique_vertices GROUP BY rec;

SELECT DISTINCT first_cliques.vertex, clique_vertices.vertex
FROM first_cliques JOIN clique_vertices USING (rec);
