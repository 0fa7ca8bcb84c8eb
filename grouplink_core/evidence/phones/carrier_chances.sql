-- Does this record belong with the others that have its phone and a name that begins alike?
-- By value_key.
CREATE TEMP TABLE phone_carrier_chances AS
WITH holders AS (
    SELECT value_key, count(*) AS holders FROM held GROUP BY value_key
), described AS (
    SELECT candidate, rec, compared, holders, stem_key, trade, website
    FROM value_carriers JOIN holders USING (value_key) JOIN listings USING (rec) LEFT JOIN main_websites USING (rec)
    WHERE kind = 'phone'
), compared AS (
    SELECT *, count(*) OVER (PARTITION BY candidate) AS n,
           count(*) OVER (PARTITION BY candidate, stem_key) AS with_name,
           count(trade) OVER (PARTITION BY candidate) AS traded,
           count(trade) OVER (PARTITION BY candidate, trade) AS in_trade,
           count(website) OVER (PARTITION BY candidate) AS online,
           count(website) OVER (PARTITION BY candidate, website) AS on_website
    FROM described
), facts AS (
    SELECT *, 'phone carrier' AS question FROM compared LEFT JOIN uses ON key = name_key(compared.compared)
)
SELECT candidate, rec, question, signals, score, chance FROM weigh_phone_carrier('facts');
