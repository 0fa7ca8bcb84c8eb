-- What later stages read: each verdict, and the names that are nearly likely.
CREATE TEMP TABLE commons AS SELECT rec, key_of('common:' || common) AS common FROM listings WHERE common IS NOT NULL;

-- Carriers spell one brand in several ways, and it is known by the usual one.
INSERT INTO evidence
WITH spellings AS (
    SELECT tie, first(value ORDER BY n DESC, value) AS spelling
    FROM (SELECT tie, value, count(*) AS n FROM verdicts WHERE kind LIKE '%brand' GROUP BY ALL)
    GROUP BY tie HAVING count(*) > 1
)
SELECT rec, attribute, kind, coalesce(spelling, value), verdict,
       if(verdict IN ('owned', 'named'), xor(tie, coalesce(common, 0)), NULL), chance
FROM verdicts LEFT JOIN commons USING (rec) LEFT JOIN spellings USING (tie);

-- A name that is nearly likely makes no v-clique, but clustering may join its carrier to a core.
INSERT INTO name_keys
WITH nearly AS MATERIALIZED (
    SELECT rec, tie FROM verdicts WHERE kind LIKE '%brand' AND verdict = 'unlikely' AND chance >= $nearly
)
SELECT rec, xor(xor(tie, 4::UBIGINT), coalesce(common, 0)), NULL
FROM (FROM nearly UNION SELECT rec, tie FROM kept SEMI JOIN nearly USING (tie)) LEFT JOIN commons USING (rec);
