-- Between chains of one name, no name gives a wrong value away, but the map does. A domain is
-- wrong in a location that a namesake dominates, if it has a stronghold of its own and is here
-- only in traces, or on records with the namesake's phone.
CREATE TEMP TABLE rivalries AS
WITH located AS (
    SELECT rec, value_key, label, name_key, place
    FROM holdings ANTI JOIN rejected USING (rec, value_key) WHERE place <> 0 AND $chains
), counted AS (
    SELECT name_key, place, label, count(*) AS n FROM located GROUP BY ALL
), leaders AS (
    SELECT name_key, place, arg_max(label, n) AS leader, max(n) AS n FROM counted GROUP BY ALL
    HAVING max(n) >= $several AND max(n) > $most * sum(n)
), strongholds AS (
    SELECT name_key, leader AS label, max(n) AS stronghold FROM leaders GROUP BY name_key, leader
    QUALIFY count(*) OVER (PARTITION BY name_key) > 1
)
SELECT located.*, leader, counted.n <= $rare * stronghold AS in_traces
FROM located JOIN strongholds USING (name_key, label) JOIN leaders USING (name_key, place)
JOIN counted USING (name_key, place, label);

CREATE TEMP TABLE hotlines AS
SELECT name_key, phone, arg_max(label, n) AS owner
FROM (SELECT name_key, phone, label, count(*) AS n
      FROM rivalries JOIN phone_holders USING (rec) WHERE label = leader GROUP BY ALL)
GROUP BY ALL HAVING max(n) > $most * sum(n);

INSERT INTO rejected
WITH outposts AS (
    SELECT *, bool_or(owner = leader) OVER (PARTITION BY name_key, place, label) AS betrayed
    FROM rivalries LEFT JOIN phone_holders USING (rec) LEFT JOIN hotlines USING (name_key, phone)
    WHERE label <> leader
)
SELECT rec, value_key, 'suspect' FROM outposts WHERE in_traces OR betrayed
GROUP BY ALL HAVING NOT bool_or(coalesce(owner = label, false));

-- A namesake's phone is wrong on a record whose domain and location both speak against it.
INSERT INTO rejected
SELECT rec, phone, 'suspect'
FROM rivalries JOIN phone_holders USING (rec) JOIN hotlines USING (name_key, phone)
WHERE label = leader AND owner <> label;
