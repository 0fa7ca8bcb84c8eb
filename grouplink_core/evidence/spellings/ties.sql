-- The likely pairs, and each spelling's likeliest refused one, which the review page asks about.
-- Reads: spelling_chances, spellings, company_ids.
CREATE TEMP VIEW weighed_ends AS SELECT unnest([one, other]) AS rec, candidate, chance FROM spelling_chances;

-- By rec.
CREATE TEMP TABLE refused_pairs AS
SELECT arg_max(candidate, (chance, candidate)) AS candidate FROM weighed_ends WHERE chance < $likely GROUP BY rec;

-- By candidate.
CREATE TEMP TABLE verdicts AS
SELECT unnest([one, other]) AS rec, candidate, 'spelling' AS kind,
       least(a.name, b.name) || ' ~ ' || greatest(a.name, b.name) AS value, if(chance >= $likely, 'owned', 'unlikely') AS verdict, chance
FROM spelling_chances JOIN spellings a ON a.rec = one JOIN spellings b ON b.rec = other
WHERE chance >= $likely OR candidate IN (FROM refused_pairs);

-- By candidate.
INSERT INTO evidence
SELECT rec, $name_column, kind, value, verdict, if(verdict = 'owned', candidate, NULL), chance FROM verdicts;

INSERT INTO evidence SELECT rec, attribute, 'company id', id, 'owned', NULL, NULL FROM company_ids;

-- A user's own list is obeyed. A shipped brand is given only to its own name in full, and to the
-- spellings that are tied to that.
INSERT INTO evidence
SELECT rec, $name_column, 'known brand', brand.spelling, 'owned', xor(key_of('known brand:' || brand.id), coalesce(key_of(common), 0)), 1
FROM spellings WHERE brand.is_trusted;

INSERT INTO brand_matches
WITH tied AS (
    SELECT unnest([one, other]) AS rec
    FROM spelling_chances JOIN spellings a ON a.rec = one JOIN spellings b ON b.rec = other
    WHERE question = 'shared brand' AND chance >= $likely AND (a.brand.is_whole OR b.brand.is_whole)
)
SELECT rec, brand.id, brand.spelling, brand.parent_id FROM spellings WHERE brand.is_trusted OR brand.is_whole OR rec IN (FROM tied);
