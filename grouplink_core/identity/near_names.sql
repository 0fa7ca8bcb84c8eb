-- Gives each earlier group the new names that are best tied to its own. Several ties add up.

UPDATE earlier_groups SET match_keys = match_keys || near.keys FROM (
    WITH ties AS (
        SELECT rec, clique, chance FROM evidence WHERE kind = 'spelling' AND clique NOT NULL
    ), support AS (
        SELECT name, number, sum(chance::DECIMAL(12, 4)) AS chances
        FROM (SELECT clique, number FROM ties JOIN guests USING (rec))
        JOIN ties USING (clique) JOIN main.cleaned_records USING (rec) GROUP BY name, number
    ), nearest AS (
        SELECT name, arg_min(number, (-chances, number)) AS number FROM support WHERE chances >= $sure GROUP BY name
    )
    SELECT number, list('name:' || name) AS keys FROM nearest GROUP BY number
) near WHERE near.number = earlier_groups.number;

RESET search_path;

DROP SCHEMA with_guests CASCADE;
