-- The records through which the two sides touch. There are three ways to be one.
WITH at_home AS (
    SELECT DISTINCT side, kind, value FROM held WHERE verdict IN ('owned', 'named')
), suspects AS (
    -- It holds a value that was judged to be the other side's.
    SELECT record_id, attribute, kind, value, true AS suspect
    FROM held JOIN at_home USING (kind, value)
    WHERE verdict = 'suspect' AND held.side <> at_home.side
), shares AS (
    SELECT clique, side, count(*) AS holders FROM held WHERE clique IS NOT NULL GROUP BY ALL
), lesser AS (
    SELECT clique, arg_min(side, (holders, side)) AS lesser_side
    FROM shares GROUP BY clique HAVING count(*) = 2
), cuts AS (
    -- It is in a clique that spans both. To cut those, take the first side's holders, the second
    -- side's, or the fewer of each clique.
    SELECT cut, record_id, attribute, kind, value
    FROM held JOIN lesser USING (clique), (VALUES (-1), (0), (1)) choices(cut)
    WHERE side = if(cut = -1, lesser_side, cut)
), smallest_cut AS (
    SELECT record_id, attribute, kind, value, false FROM cuts
    WHERE cut = (SELECT cut FROM cuts GROUP BY cut ORDER BY count(DISTINCT record_id), cut LIMIT 1)
), touching AS (
    -- It is on neither side, and holds evidence of each that the other lacks.
    SELECT record_id, attribute, kind, value, side, verdict = 'suspect' AS suspect
    FROM evidence JOIN at_home USING (kind, value)
    WHERE record_id NOT IN (SELECT record_id FROM sides)
      AND (verdict = 'suspect' OR (clique, side) IN (SELECT (clique, side) FROM shares))
      AND (kind, value) NOT IN (SELECT (kind, value) FROM contacts)
), go_betweens AS (
    SELECT record_id, attribute, kind, value, suspect FROM touching
    QUALIFY min(side) OVER (PARTITION BY record_id) < max(side) OVER (PARTITION BY record_id)
)
SELECT record_id, list(DISTINCT (attribute, kind, value) ORDER BY (attribute, kind, value)), bool_or(suspect)
FROM (FROM suspects UNION ALL FROM smallest_cut UNION ALL FROM go_betweens)
GROUP BY record_id ORDER BY record_id;
