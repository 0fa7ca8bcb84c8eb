-- Each value that was weighed on a record: who holds it inside its group, and who outside.
WITH own AS (
    FROM evidence WHERE record_id = $record_id
), holders AS (
    SELECT own.attribute, kind, value, own.chance, own.verdict, other.group_id, other.record_id,
           other.verdict IN ('owned', 'named') AS usable,
           coalesce(other.group_id = own.group_id, false) AS inside,
           coalesce(other.clique = own.clique, false) AS linked
    FROM own LEFT JOIN (FROM evidence WHERE record_id <> $record_id) other USING (kind, value)
), by_group AS (
    SELECT attribute, kind, value, chance, verdict, group_id, inside, count(record_id) AS holders,
           arg_min(record_id, (NOT usable, record_id)) AS example,
           count(*) FILTER (usable) AS usable, count(*) FILTER (linked) AS linked
    FROM holders GROUP BY ALL
), judged AS (
    SELECT attribute, kind, value, round(chance::DOUBLE, 3) AS chance, verdict,
           1 + sum(holders) AS holders,
           1 + coalesce(sum(usable) FILTER (inside), 0) AS members,
           bool_or(inside AND linked > 0) AS links_inside,
           CASE WHEN bool_or(NOT inside AND linked > 0) THEN 'outside'
                WHEN sum(usable) = 0 THEN 'sole'
                WHEN verdict = 'named' THEN 'names'
                ELSE 'separate' END AS otherwise,
           arg_max(example, (NOT inside, linked, usable, group_id)) AS example,
           arg_max(group_id, (linked, usable, group_id)) FILTER (NOT inside AND usable > 0) AS elsewhere
    FROM by_group GROUP BY attribute, kind, value, by_group.chance, verdict
)
SELECT judged.* REPLACE (if(example IS NULL, NULL, (example, cell0)) AS example)
FROM judged LEFT JOIN groups ON groups.record_id = example
ORDER BY is_name(kind), members DESC, chance DESC, kind, value;
