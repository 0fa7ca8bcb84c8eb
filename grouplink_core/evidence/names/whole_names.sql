-- Where most carriers of a prefix go on alike, the longer name is the brand: "Co op" and not "Co".
CREATE TEMP TABLE whole_names AS
SELECT spells AS named, max((length(value), value))[2] AS whole_name
FROM (SELECT DISTINCT spells, value FROM (FROM kept WHERE spells NOT NULL) JOIN ties USING (rec, tie))
JOIN (SELECT tie AS spells, max(length(value)) AS letters FROM ties SEMI JOIN kept ON spells = ties.tie GROUP BY tie) USING (spells)
-- A chain whose branches are all in one town is not named after it.
WHERE length(value) > letters
  AND name_key(value[letters + 1:]) NOT IN (SELECT key FROM phrases WHERE names_a_place AND coalesce(place_size > 5, true))
GROUP BY spells;

UPDATE verdicts SET value = whole_name FROM whole_names WHERE tie = named AND kind LIKE '%brand';
