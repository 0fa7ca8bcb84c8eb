-- Gives each earlier group the new names whose likeliest tie is to one of its own.

UPDATE earlier_groups SET match_keys = match_keys || near.keys FROM (
    WITH ties AS (
        SELECT rec, clique, chance FROM evidence WHERE kind = 'spelling' AND clique NOT NULL AND chance >= $sure
    ), nearest AS (
        SELECT name, arg_min(number, (-chance, number)) AS number
        FROM (SELECT clique, number FROM ties JOIN guests USING (rec))
        JOIN ties USING (clique) JOIN main.cleaned_records USING (rec) GROUP BY name
    )
    SELECT number, list('name:' || name) AS keys FROM nearest GROUP BY number
) near WHERE near.number = earlier_groups.number;

RESET search_path;

DROP SCHEMA with_guests CASCADE;
