-- Ties that the run weighed and that did not join their holders. The group that has most of a tie
-- is its home, and each other group with the tie, or all the lone sites with it, may belong there.
CREATE TEMP TABLE holders AS
WITH weighed AS NOT MATERIALIZED (
    -- A name in one area and the same name everywhere are one tie. A value that links only where
    -- names agree is one tie for each name.
    SELECT *, verdict IN ('owned', 'named') AS is_kept,
           CASE WHEN contains(kind, 'brand') THEN 'brand' WHEN verdict = 'named' THEN clique::VARCHAR
                ELSE kind END AS family
    FROM evidence WHERE verdict <> 'shared' AND family NOT NULL
), divided AS (
    SELECT family, value FROM weighed
    GROUP BY ALL HAVING min(coalesce(group_id, record_id)) < max(coalesce(group_id, record_id))
), ties AS (
    SELECT record_id, family, value, min((attribute, kind)) AS tie, bool_or(is_kept) AS is_kept,
           -- A tie that was kept and yet did not join its holders has at best even odds.
           max(if(is_kept, coalesce(chance, 1) / 2, coalesce(chance, $unweighed))) AS chance
    FROM weighed SEMI JOIN divided USING (family, value) GROUP BY ALL
)
SELECT ties.*, group_id, weight, is_fixed FROM ties JOIN all_sites USING (record_id);

WITH shares AS (
    SELECT family, value, group_id, sum(holders.weight) AS held, any_value(all_groups.weight) AS whole
    FROM holders JOIN all_groups USING (group_id) GROUP BY family, value, group_id
    HAVING 2 * held >= whole OR bool_or(is_kept) OR family = 'spelling'
), homes AS (
    -- A near spelling is on one name of each company, so the larger company is its home.
    SELECT family, value, arg_max(group_id, (if(family = 'spelling', whole, held), group_id)) AS home,
           -- Another tie speaks for its home only as far as the home's members have it.
           if(family = 'spelling', 1, least(1, 2 * arg_max(held / whole, (held, group_id)))) AS share
    FROM shares GROUP BY family, value
), drawn AS (
    -- The members of a group are drawn to a home by all their ties, and lone sites by each tie apart.
    SELECT home, group_id, if(group_id IS NULL, [family, value], NULL) AS lone_tie, record_id, weight,
           max(chance * if(group_id IS NULL, 1, share))::DECIMAL(12, 4) AS chance,
           arg_max([tie[1], tie[2], value], (chance * coalesce(share, 1), value, tie)) AS tie
    FROM holders LEFT JOIN homes USING (family, value)
    WHERE NOT is_fixed AND (group_id IS NULL OR group_id <> home) GROUP BY ALL
), sides AS (
    SELECT home, group_id, sum(weight) AS held, sum(weight * chance) / held AS mean_chance,
           arg_max(tie, (weight * chance, tie)) AS tie, list(record_id ORDER BY record_id) AS records
    FROM drawn GROUP BY home, group_id, lone_tie HAVING mean_chance >= $least AND (home NOT NULL OR count(*) > 1)
), asked AS (
    SELECT sides.*, coalesce(2 * held >= own.weight, false) AS is_whole,
           if(is_whole, mean_chance * held / own.weight, mean_chance) AS chance,
           CASE WHEN home IS NULL THEN held - 1 -- the first site stays, and the others join it
                WHEN group_id IS NULL THEN held
                WHEN is_whole THEN least(own.weight, other.weight)
                -- Either these few move, or their whole group does.
                ELSE round(sqrt(held * least(own.weight, other.weight))) END::BIGINT AS moves
    FROM sides LEFT JOIN all_groups own USING (group_id) LEFT JOIN all_groups other ON other.group_id = home
)
SELECT chance, moves, tie, home, group_id, if(is_whole, [], records) FROM asked
ORDER BY chance * moves DESC, tie, home, group_id LIMIT $most;
