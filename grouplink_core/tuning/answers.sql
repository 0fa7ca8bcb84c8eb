-- The truth of a tie on a record is the share of the candidate's other carriers that are truly with
-- it. Carriers of the record's own child do not count, as a longer candidate would join those.
CREATE OR REPLACE TEMP TABLE answers AS
WITH cells AS (
    SELECT candidate, child, "group", count(*) AS alike FROM carried JOIN labels USING (rec) GROUP BY ALL
), totals AS (
    SELECT candidate, sum(alike) AS n FROM cells GROUP BY ALL
), children AS (
    SELECT candidate, child, sum(alike) AS in_child FROM cells GROUP BY ALL
), groups AS (
    SELECT candidate, "group", sum(alike) AS in_group FROM cells GROUP BY ALL
)
SELECT candidate, rec, "group", lot, n, n - coalesce(in_child, 0) AS others,
       (coalesce(in_group, 0) - coalesce(alike, 0)) / others AS truth,
       -- Where one child has nearly all carriers, little rests on the candidate for that child.
       worth(n) / n * least(1, sqrt(others / coalesce(in_child, 1))) / getvariable('all_worth') AS weight
FROM asked JOIN labels USING (rec) JOIN totals USING (candidate)
LEFT JOIN children USING (candidate, child) LEFT JOIN groups USING (candidate, "group")
LEFT JOIN cells USING (candidate, child, "group")
WHERE others > 0 AND known;

CREATE OR REPLACE TEMP TABLE candidate_answers AS
SELECT candidate, round(sum(truth * weight) / sum(weight), 4) AS truth, round(sum(weight), 9) AS weight,
       arg_min("group", lot) AS "group"
FROM answers GROUP BY candidate;

-- Those that belong and those that do not are drawn apart, so that a rare stranger is kept.
CREATE OR REPLACE TEMP TABLE carrier_answers AS
SELECT candidate, rec, "group", truth, weight * greatest(1, count(*) OVER alike / $most) AS weight
FROM answers WINDOW alike AS (PARTITION BY candidate, truth > 0.2)
QUALIFY row_number() OVER (alike ORDER BY lot) <= $most;
