-- Does this record belong with the others that have its phone and a name that begins alike?
-- Reads: value_carriers, held, listings, main_sites, word_uses, usual.
-- By value_key.
WITH holders AS (
    SELECT value_key, count(*) AS holders FROM held GROUP BY value_key
), described AS (
    SELECT candidate, rec, compared, holders, stem_key, trade, territory, own_place, site, users
    FROM value_carriers JOIN holders USING (value_key) JOIN listings USING (rec) LEFT JOIN main_sites USING (rec)
    WHERE kind = 'phone'
), compared AS (
    SELECT *, count(*) OVER (PARTITION BY candidate) AS n,
           count(*) OVER (PARTITION BY candidate, stem_key) AS with_name,
           count(trade) OVER (PARTITION BY candidate) AS traded,
           count(trade) OVER (PARTITION BY candidate, trade) AS in_trade,
           count(site) OVER (PARTITION BY candidate) AS sited,
           count(site) OVER (PARTITION BY candidate, site) AS on_site
    FROM described
)
SELECT candidate, rec, 'phone carrier' AS question,
    -- + Many sites with names like its own give the phone. | Few sites give the phone.
    ln(n) AS carriers,
    -- + All who give the phone have names like its own. | Sites with other names give the phone too.
    n / holders AS share_of_holders,
    -- + It has the very name of the others. | Its name only begins like the others'.
    (with_name - 1) / (n - 1) AS same_name,
    -- - Only a common word makes their names alike. | A rare word makes their names alike.
    if(with_name > 1, 0, ln(coalesce(names, 1))) AS common_head,
    -- - Only their place makes their names alike. | More than their place makes their names alike.
    (with_name = 1 AND is_own_place(compared, own_place))::INT AS is_place,
    -- + It is in the same trade as the others. | It is in another trade than the others.
    if(trade IS NULL, NULL, (in_trade - 1) / nullif(traded - 1, 0)) AS same_trade,
    -- + The others give its website. | The others give another website.
    if(site IS NULL, NULL, (on_site - 1) / nullif(sited - 1, 0)) AS same_site
FROM compared LEFT JOIN word_uses ON word_print = hash(compared.compared);
