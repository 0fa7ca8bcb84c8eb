-- The domain behind a record's phone: the one that most holders of that phone have. A name must not
-- draw a record away from it, or the record would bridge two namesakes.
CREATE TEMP TABLE phone_owners AS
WITH counted AS (
    SELECT phone, label, count(DISTINCT rec) AS n
    FROM phone_holders JOIN trusted_sites USING (rec) WHERE users > 1 GROUP BY ALL
), owned AS (
    SELECT phone, arg_max(label, n) AS label FROM counted GROUP BY ALL HAVING max(n) * 2 > sum(n)
)
SELECT DISTINCT rec, label FROM phone_holders JOIN owned USING (phone);
