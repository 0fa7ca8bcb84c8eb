-- The values that belong to another business than their record's.
CREATE TEMP TABLE wrong_domains AS
WITH refused AS (
    FROM ties ANTI JOIN kept USING (rec, tie) WHERE kind = 'domain' AND overall > 0
), owners AS (
    -- A service has no owner, though a holder's name may happen to fit it.
    SELECT candidate FROM domain_carriers GROUP BY candidate HAVING 2 * count_if(fits) >= count(*)
)
SELECT rec, value_key FROM refused JOIN domain_carriers USING (rec, candidate)
WHERE chance = 0 AND overall >= $some
   OR NOT fits AND (overall >= $likely AND tie IN (SELECT tie FROM kept) AND (chance < $some OR chance >= $likely)
                    OR candidate IN (FROM owners) AND (chance < $some OR rec IN (SELECT rec FROM kept)));

CREATE TEMP TABLE wrong_phones AS
WITH phoned AS (
    SELECT rec, domain AS value_key, phone FROM domain_carriers JOIN phone_holders USING (rec) WHERE NOT is_label
), copied AS (
    -- A phone that a record shares with the holders of its wrong domain came with that domain.
    SELECT rec, phone FROM phoned SEMI JOIN wrong_domains USING (rec, value_key)
    SEMI JOIN (FROM phoned ANTI JOIN wrong_domains USING (rec, value_key)) USING (value_key, phone)
), callers AS (
    SELECT phone, head, count(*) AS n FROM phone_holders GROUP BY ALL
), hotlines AS (
    SELECT phone, arg_max(head, n) AS head FROM callers GROUP BY ALL
    HAVING max(n) >= $several AND max(n) > $most * sum(n)
), hotline_websites AS (
    SELECT phone, website FROM phone_holders SEMI JOIN hotlines USING (phone, head) JOIN main_websites USING (rec)
), strangers AS (
    -- One business's hotline is wrong on a record that has neither its name nor its domain.
    SELECT rec, phone FROM phone_holders SEMI JOIN hotlines USING (phone) ANTI JOIN hotlines USING (phone, head)
    JOIN callers USING (phone, head) LEFT JOIN main_websites USING (rec) ANTI JOIN hotline_websites USING (phone, website)
    WHERE n < $several
)
SELECT rec, phone AS value_key FROM copied
UNION FROM strangers
UNION FROM misplaced SEMI JOIN (SELECT phone AS value_key FROM phone_holders) USING (value_key);
