-- Are these two spellings one company's?
-- Reads: compared, variety.
CREATE TEMP VIEW pair_ends AS SELECT unnest([one, other]) AS rec, likeness FROM compared;

-- By rec.
CREATE TEMP TABLE nearest AS SELECT rec, max(likeness) AS nearest FROM pair_ends GROUP BY rec;

-- By candidate.
CREATE TEMP TABLE spelling_chances AS
WITH facts AS (
    SELECT compared.*, a.nearest AS one_nearest, b.nearest AS other_nearest, variety, 'spelling' AS question
    FROM compared JOIN nearest a ON a.rec = one JOIN nearest b ON b.rec = other, variety
)
SELECT candidate, one, other, 2 AS n, question, signals, score, chance FROM weigh_spelling('facts')
WHERE $training OR chance >= $possible;
