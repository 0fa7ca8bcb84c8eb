-- Does this record belong with the name's other carriers? For an opening, the others are those that
-- go on differently: the ones that go on alike have a longer candidate of their own.
-- Reads: name_chances, local_chances, name_carriers, local_carriers, further_carriers, trade_words,
-- phone_holders, usual.
-- By candidate.
CREATE TEMP TABLE possible_names AS
SELECT candidate, question, text, n, score, chance FROM name_chances WHERE chance >= $possible OR $training
UNION ALL
SELECT candidate, question, text, n, score, chance FROM local_chances WHERE chance >= $possible OR $training;

-- By candidate.
CREATE TEMP TABLE company AS
SELECT * EXCLUDE (opening, bare, new_name, is_own_town, town)
FROM (FROM name_carriers UNION ALL BY NAME FROM local_carriers) SEMI JOIN possible_names USING (candidate);

-- As a part of the next query, this would make DuckDB spill a join that fits in memory.
-- By candidate.
CREATE TEMP TABLE company_sites AS
SELECT candidate, site, count(*) AS on_site, min(nation) AS nation FROM company WHERE site IS NOT NULL GROUP BY ALL;

-- Joined as written.
-- By candidate.
WITH judged AS (
    FROM company
    UNION ALL BY NAME
    SELECT *, next = '' AND found <> 'glued' AS ends, 0::UBIGINT AS child,
           count(*) OVER (PARTITION BY candidate) AS further
    FROM further_carriers
), totals AS (
    SELECT candidate, count(trade) AS traded, count(territory) AS located, count(site) AS sited,
           avg(ends::INT) AS ending, avg((ends OR numbered OR placed IS TRUE OR branch_word)::INT) AS labelling,
           avg(x) AS cx, avg(y) AS cy, avg(z) AS cz, radius(x, y, z) AS radius
    FROM company GROUP BY candidate
), homes AS MATERIALIZED (
    SELECT candidate, max(on_site) AS at_home, arg_max(site, (on_site, site)) AS home,
           arg_max(nation, (on_site, site)) AS home_nation
    FROM company_sites GROUP BY candidate
), homed AS NOT MATERIALIZED (
    FROM company LEFT JOIN (SELECT candidate, home FROM homes) USING (candidate)
), children AS MATERIALIZED (
    -- Most carriers are their child's only one. They are left out here, and counted in `joined`.
    SELECT candidate, child, count(*) AS alike, count(trade) AS traded_alike, count(site) AS sited_alike,
           avg((numbered OR placed IS TRUE OR branch_word)::INT) AS labelled_alike,
           sum((site = home)::INT)::BIGINT AS home_alike
    FROM homed WHERE NOT whole GROUP BY ALL HAVING alike > 1
), siblings AS MATERIALIZED (
    SELECT candidate, child, trade, site FROM (FROM company WHERE NOT whole) SEMI JOIN children USING (candidate, child)
), trade_children AS (
    SELECT candidate, trade, child, count(*) AS in_trade_alike FROM siblings WHERE trade IS NOT NULL GROUP BY ALL
), site_children AS (
    SELECT candidate, site, child, count(*) AS on_site_alike FROM siblings WHERE site IS NOT NULL GROUP BY ALL
), trades AS (
    SELECT candidate, trade, count(*) AS in_trade FROM company WHERE trade IS NOT NULL GROUP BY ALL
), regions AS MATERIALIZED (
    SELECT candidate, territory, count(*) AS in_territory, sum((site = home)::INT) / count(site) AS home_share
    FROM homed WHERE territory IS NOT NULL GROUP BY ALL
), summaries AS (
    SELECT * EXCLUDE (question, text), starts_with(question, 'local') AS is_local, strlen(text) AS letters
    FROM possible_names JOIN totals USING (candidate) LEFT JOIN homes USING (candidate)
    LEFT JOIN (SELECT candidate, count(*) AS territories FROM regions GROUP BY candidate) USING (candidate)
), phones AS (
    SELECT DISTINCT candidate, rec, true AS on_a_phone FROM company JOIN phone_holders USING (rec)
    QUALIFY min(child) OVER (PARTITION BY candidate, phone) < max(child) OVER (PARTITION BY candidate, phone)
), joined AS (
    SELECT * REPLACE (
               coalesce(alike, if(found IS NULL, 1, NULL)) AS alike,
               coalesce(labelled_alike, if(found IS NULL, (numbered OR placed IS TRUE OR branch_word)::INT, NULL)) AS labelled_alike,
               coalesce(traded_alike, (found IS NULL AND trade IS NOT NULL)::INT) AS traded_alike,
               coalesce(sited_alike, (found IS NULL AND site IS NOT NULL)::INT) AS sited_alike,
               coalesce(in_trade_alike, (found IS NULL)::INT) AS in_trade_alike,
               coalesce(home_alike, (found IS NULL AND site = home)::INT, 0) AS home_alike),
           judged.nation AS own_nation, (found IS NULL)::INT AS itself,
           coalesce(on_site, 0) - coalesce(on_site_alike, itself) AS backers,
           ends OR numbered OR placed IS TRUE OR branch_word IS TRUE AS labelled
    FROM judged JOIN summaries USING (candidate) LEFT JOIN children USING (candidate, child)
    LEFT JOIN trades USING (candidate, trade) LEFT JOIN trade_children USING (candidate, trade, child)
    LEFT JOIN company_sites USING (candidate, site) LEFT JOIN site_children USING (candidate, site, child)
    LEFT JOIN regions USING (candidate, territory) LEFT JOIN phones USING (candidate, rec)
)
SELECT candidate, candidate AS parent, rec, child, brand,
    CASE WHEN found IS NOT NULL THEN 'further carrier' WHEN whole THEN 'name carrier' ELSE 'opening carrier' END AS question,
    -- + The name looks like one business's. | The name hardly looks like one business's.
    score AS prior,
    -- ~ The name holds in one region only. | The name holds everywhere.
    is_local::INT AS is_local,
    -- + Its name ends with the brand. | Its name goes on after the brand.
    if(whole, NULL, ends::INT) AS ends,
    -- + A number, its own town or a word for "branch" follows. | No number, town or word for "branch" follows.
    greatest((numbered OR placed IS TRUE OR branch_word IS TRUE)::INT, if(whole, 0, labelled_alike)) AS labelled,
    -- + A town follows. | No town follows.
    if(whole, NULL, is_town(next)::INT) AS next_is_town,
    -- - It runs on with other words, where the others stop. | It goes on as the others do.
    if(whole, NULL, if(labelled, 0, labelling)) AS runs_on,
    -- - It runs on, where the others are just the brand. | It is not the only one to run on.
    if(whole, NULL, if(labelled, 0, ending)) AS outruns,
    -- ~ A word for a trade follows. | No word for a trade follows.
    if(whole, NULL, (next IN (FROM trade_words))::INT) AS next_trade,
    -- ~ Many names go on as this one does. | Few names go on as this one does.
    if(whole OR ends, NULL, ln(alike)) AS alike,
    -- - The brand ends in the middle of one of its words. | The brand is whole words of its name.
    coalesce(glued OR found = 'glued', false)::INT AS glued,
    -- ~ The brand stands after its town or number. | The brand stands at the start.
    late::INT AS late,
    -- + Its name is one slip from the brand. | Its name holds the brand among other words.
    (found = 'slip')::INT AS slip,
    -- + Only a store number follows the brand. | More than a store number goes with the brand.
    (found = 'number')::INT AS with_number,
    -- + Only a word for a trade stands before the brand. | Another name goes with the brand.
    (labelled AND before IN (FROM trade_words))::INT AS after_trade,
    -- - The brand turns up inside many other names. | The brand seldom turns up inside other names.
    ln(further / n) AS inside_others,
    -- - Its whole name recurs by itself. | Its whole name does not recur.
    if(whole OR ends AND found IS NULL, NULL, ln(namesakes)) AS namesakes,
    -- - Its whole name recurs, in an input whose chains keep to one name. | Chains in this input vary their names.
    if(whole OR ends AND found IS NULL, NULL, ln(namesakes) * usual.repeating) AS own_chain,
    -- - The brand is its own town or street. | The brand is not its own town or street.
    is_place::INT AS is_place,
    -- + The brand is long. | The brand is short.
    if(found IS NULL, NULL, ln(letters)) AS letters,
    -- + Others are in its trade. | No other is in its trade.
    CASE WHEN trade IS NOT NULL AND usual.same_trade < 0.8
         THEN ln((coalesce(in_trade, 0) - in_trade_alike + 0.5) / (traded - traded_alike + 0.5)) END AS trade_company,
    -- + Others are in its region. | It is outside the regions that the others keep to.
    CASE WHEN territory IS NOT NULL AND usual.same_territory < 0.8
         THEN ln((coalesce(in_territory, 0) - itself + 0.5) / (located / territories)) END AS region_company,
    -- - It lies far from the others. | It lies among the others.
    CASE WHEN n > 2 THEN ln((sqrt((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) + 20) / (joined.radius + 20)) END AS distance,
    -- + Others give its website. | No other gives its website.
    CASE WHEN site IS NOT NULL THEN backers / nullif(sited - sited_alike, 0) END AS same_site,
    -- + The names that go on like it give the brand's website. | The names that go on like it give other websites.
    CASE WHEN NOT whole AND at_home > home_alike THEN home_alike / nullif(sited_alike, 0) END AS child_at_home,
    -- - It shares another website with namesakes of its own. | It shares no other website with namesakes.
    CASE WHEN site <> home AND 2 * on_site > users THEN ln(on_site) + 0.7 WHEN site IS NOT NULL THEN 0 END AS rival_site,
    -- + Its website is the brand's in another country. | Its website is no foreign one of the brand.
    CASE WHEN site <> home THEN (spelled AND own_nation <> home_nation)::INT END AS abroad,
    -- ~ Its website is another business's. | Its website is its own.
    CASE WHEN site <> home THEN ln(users / greatest(1, coalesce(on_site, 1))) END AS foreign_site,
    -- + Its website spells the brand. | Its website does not spell the brand.
    spelled::INT AS spelled,
    -- + In its region the name has the brand's website. | In its region the name has other websites.
    CASE WHEN site IS NULL AND at_home > 1 THEN home_share END AS region_at_home,
    -- + It shares a phone with another carrier. | It shares no phone with another carrier.
    coalesce(on_a_phone, false)::INT AS same_phone
FROM joined, usual;
