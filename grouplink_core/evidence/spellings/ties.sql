-- The likely pairs, and each spelling's likeliest refused one, which the review page asks about.
-- Reads: spelling_chances, spellings, company_ids.
CREATE TEMP VIEW weighed_ends AS SELECT unnest([one, other]) AS rec, candidate, chance FROM spelling_chances;

-- By rec.
CREATE TEMP TABLE refused_pairs AS
SELECT arg_max(candidate, (chance, candidate)) AS candidate FROM weighed_ends WHERE chance < $likely GROUP BY rec;

-- By candidate.
CREATE TEMP TABLE verdicts AS
SELECT unnest([one, other]) AS rec, candidate, 'spelling' AS kind,
       least(a.name, b.name) || ' ~ ' || greatest(a.name, b.name) AS value, chance
FROM spelling_chances JOIN spellings a ON a.rec = one JOIN spellings b ON b.rec = other
WHERE chance >= $likely OR candidate IN (FROM refused_pairs);

-- By candidate.
INSERT INTO evidence
SELECT rec, $name_column, kind, value, if(chance >= $likely, 'owned', 'unlikely'), if(chance >= $likely, candidate, NULL), chance
FROM verdicts;

INSERT INTO evidence SELECT rec, attribute, 'company id', id, 'owned', NULL, NULL FROM company_ids;
