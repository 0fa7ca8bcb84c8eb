-- A phone that a record shares with the holders of its wrong domain came with that domain.
INSERT INTO rejected
WITH phones AS (
    SELECT rec, value_key AS phone FROM held WHERE kind = 'phone'
), wrong AS (
    SELECT rec, value_key, phone FROM rejected JOIN phones USING (rec) WHERE verdict = 'suspect'
), rightful AS (
    SELECT value_key, phone FROM trusted_sites JOIN phones USING (rec)
)
SELECT rec, phone, 'suspect' FROM wrong SEMI JOIN rightful USING (value_key, phone);

-- One business's hotline is wrong on a record that has neither its name nor its domain.
INSERT INTO rejected
WITH callers AS (
    SELECT phone, head, count(*) AS n FROM phone_holders GROUP BY ALL
), one_name AS (
    SELECT phone, arg_max(head, n) AS head FROM callers GROUP BY ALL
    HAVING max(n) >= $several AND max(n) > $most * sum(n)
), strangers AS (
    SELECT rec, phone FROM phone_holders SEMI JOIN one_name USING (phone)
    ANTI JOIN one_name USING (phone, head) JOIN callers USING (phone, head) WHERE n < $several
)
SELECT DISTINCT rec, phone, 'suspect' FROM strangers
ANTI JOIN (FROM phone_owners SEMI JOIN trusted_sites USING (rec, label)) USING (rec);

INSERT INTO evidence
WITH judged AS (
    SELECT held.*, name_class,
           coalesce(verdict, if(kind = 'domain', 'owned', 'named')) AS verdict,
           if(value_key IN (FROM one_trade_only), category, NULL) AS trade
    FROM held
    LEFT JOIN (SELECT rec, value_key, min(verdict) AS verdict FROM rejected GROUP BY ALL)
        USING (rec, value_key)
    LEFT JOIN compared_names USING (rec, value_key)
    LEFT JOIN name_classes USING (value_key, compared)
), main_site AS (
    SELECT rec, min(label) AS label FROM trusted_sites WHERE users > 1 AND $chains GROUP BY ALL
), switchboards AS (
    -- Stores of different chains on one number are in one mall or airport, and named after it.
    SELECT value_key, name_class, true AS switchboard FROM judged JOIN main_site USING (rec)
    WHERE verdict = 'named' GROUP BY value_key, name_class HAVING min(label) < max(label)
)
SELECT rec, attribute, kind, value, if(switchboard AND verdict = 'named', 'shared', verdict) AS final,
       CASE WHEN final = 'owned' THEN hash(value_key, common, trade)
            WHEN final = 'named' AND name_class IS NOT NULL
                THEN hash(value_key, name_class, common, trade) END
FROM judged LEFT JOIN switchboards USING (value_key, name_class);

INSERT INTO evidence
WITH claimed AS (
    SELECT rec, brand, place, trade FROM claims
    UNION
    SELECT rec, brand, NULL, NULL FROM namesakes SEMI JOIN plain_brands USING (brand) WHERE free
), named AS (
    SELECT claimed.*, common, stem FROM claimed JOIN cleaned_records USING (rec)
), spellings AS (
    -- A brand is shown with the spaces that most of its names have.
    SELECT brand, first(stem ORDER BY n DESC, stem) AS spelling
    FROM (SELECT brand, stem, count(*) AS n FROM named WHERE replace(stem, ' ', '') = brand GROUP BY ALL)
    GROUP BY ALL
)
SELECT rec, $name_column, if(place IS NULL, 'brand', 'local brand'), coalesce(spelling, brand), 'owned',
       hash(brand, place, trade, common)
FROM named LEFT JOIN spellings USING (brand)
QUALIFY count(*) OVER (PARTITION BY brand, place, trade) > 1;
