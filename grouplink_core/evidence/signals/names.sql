-- Is this name, or this opening, one business's wherever it stands?
-- Reads: name_carriers, word_uses, phone_holders, town_words, usual, naming.

-- Sums of ones are exact as floats too, and cost less than integers, which DuckDB sums in 128 bits.
CREATE OR REPLACE TEMP MACRO share_of(holds) AS avg(holds::DOUBLE);

-- By candidate.
CREATE TEMP TABLE name_children AS
SELECT candidate, child, count(*)::INT AS n, count(site)::INT AS sited, count(trade)::INT AS traded,
       min(next) AS next, bool_and(numbered) AS numbered
FROM name_carriers WHERE NOT whole GROUP BY ALL;

-- By candidate.
CREATE TEMP TABLE name_territories AS
SELECT candidate, territory, count(*)::INT AS n FROM name_carriers WHERE territory IS NOT NULL GROUP BY ALL;

-- A domain is the name's `own` if it spells the name, or if most of its holders carry the name.
-- By candidate.
CREATE TEMP TABLE name_sites AS
WITH by_child AS (
    SELECT candidate, site, count(*) AS n, max(users) AS users, bool_or(spelled) AS spelled
    FROM name_carriers WHERE site IS NOT NULL GROUP BY candidate, site, child
)
SELECT candidate, site, sum(n)::INT AS n, pairs(sum(n)) - sum(pairs(n)) AS crossing, bool_or(spelled) AS spelled,
       bool_or(spelled) OR 2 * sum(n) > max(users) AS own
FROM by_child GROUP BY candidate, site;

-- Joined as written.
-- By candidate.
WITH summed AS MATERIALIZED (
    SELECT candidate, bool_or(whole) AS whole, min(opening) AS text, min(opening) < max(opening) AS respelt, count(*) AS n,
           greatest(1, count_if(new_name)) AS names, share_of(bare) AS bare, share_of(ends) AS ending,
           share_of(numbered) AS numbers, share_of(placed) AS placed, share_of(branch_word) AS branch_words,
           share_of(is_place) AS is_place, share_of(is_own_town) AS is_own_town,
           share_of(late) AS late, share_of(glued) AS glued,
           count(site) AS sited, count(trade) AS traded, radius(x, y, z) AS radius
    -- Two names with one print leave a candidate with one carrier.
    FROM name_carriers GROUP BY candidate HAVING count(*) > 1
), spellings AS (
    SELECT candidate, first(opening ORDER BY n DESC, opening) AS usual_text
    FROM (SELECT candidate, opening, count(*) AS n
          FROM name_carriers SEMI JOIN (FROM summed WHERE respelt) USING (candidate) GROUP BY ALL)
    GROUP BY candidate
), counted AS MATERIALIZED (
    SELECT summed.* REPLACE (coalesce(usual_text, text) AS text) FROM summed LEFT JOIN spellings USING (candidate)
), children AS (
    SELECT candidate, count_if(NOT numbered) AS ways, max(n) AS largest, sum(pairs(sited)) AS sited_alike,
           sum(pairs(traded)) AS traded_alike,
           avg(is_town(next)::INT) FILTER (next <> '') AS next_towns
    FROM name_children GROUP BY candidate
), words AS (
    SELECT candidate, unnest(words) AS word, words[1] AS head, names AS carrying
    FROM (SELECT *, words_of(text) AS words FROM counted)
), usage AS (
    SELECT candidate, min(greatest(0, coalesce(names, 1) - carrying)) AS rarest,
           sum((1000 * ln((greatest(0, coalesce(names, 1) - carrying) + 0.1) / (stems + 300)))::INT) / 1000 AS likelihood,
           max(coalesce(inside, 0)) FILTER (word = head) AS head_inside,
           max(coalesce(names, 1)) FILTER (word = head) AS head_names,
           max(greatest(0, coalesce(names, 1) - carrying)) AS commonest
    FROM words LEFT JOIN word_uses ON word_print = hash(word), usual GROUP BY candidate
), regions AS (
    SELECT candidate, agreement(n) AS same_territory FROM name_territories GROUP BY candidate
), towns AS (
    SELECT candidate, agreement(n) AS same_town
    FROM (SELECT candidate, count(*) AS n FROM name_carriers WHERE town IS NOT NULL GROUP BY candidate, town)
    GROUP BY candidate
), trades AS (
    -- The pairs in one trade, less those within one child. Most children have no pair.
    SELECT candidate, sum(agreeing) AS same_trade FROM (
        SELECT candidate, pairs(count(*)) AS agreeing FROM name_carriers WHERE trade IS NOT NULL
        GROUP BY candidate, trade
        UNION ALL
        SELECT candidate, -pairs(count(*))
        FROM name_carriers SEMI JOIN (FROM name_children WHERE traded > 1) USING (candidate, child)
        WHERE trade IS NOT NULL GROUP BY candidate, trade, child)
    GROUP BY candidate
), domains AS (
    SELECT candidate, sum(crossing) AS same_site, max(n) FILTER (crossing > 0) AS at_home,
           coalesce(sum(n) FILTER (own), 0) AS on_own, coalesce(max(n) FILTER (own), 0) AS on_main,
           coalesce((max(n, 2) FILTER (own AND NOT spelled AND n > 1))[2], 0) AS on_second
    FROM name_sites GROUP BY candidate
), phones AS (
    SELECT candidate, sum(n) AS on_a_phone FROM (
        SELECT candidate, count(*) AS n FROM name_carriers JOIN phone_holders USING (rec)
        GROUP BY candidate, phone HAVING min(child) < max(child))
    GROUP BY candidate
), unlisted AS (
    SELECT *, without_trades(text) AS untraded FROM counted
)
SELECT candidate, if(whole, 'name', 'opening') AS question, text, n,
    -- + Many sites carry it. | Few sites carry it.
    ln(n) AS carriers,
    -- + It is a large part of the input. | It is a small part of the input.
    ln(n / (listings + 300)) AS share_of_input,
    -- + Names in this input often recur. | Names in this input seldom recur.
    if(whole, repeating, NULL) AS repeating,
    -- ~ Its names go on in many different ways. | Its names go on in only a few ways.
    ln(1 + ways) AS ways,
    -- - Most of its names go on alike. | Its names go on differently.
    largest / n AS largest_child,
    -- - It stands with no label of a branch. | Labels of branches go with it.
    if(whole, NULL, bare) AS bare,
    -- - It has no word for "branch", where this input's chains have one. | Chains in this input need no label.
    if(whole, bare * labelling, NULL) AS unlabelled,
    -- + Names often end or break off after it. | Names run on after it.
    if(whole, NULL, ending) AS ending,
    -- + A store number follows it. | No store number follows it.
    numbers AS numbers,
    -- + Many of its sites have store numbers. | Few of its sites have store numbers.
    numbers * ln(n) AS many_numbers,
    -- + The site's own town or street follows it. | The site's own town or street does not follow it.
    placed AS placed,
    -- + Many of its sites add their own town or street. | Few of its sites add their own town or street.
    placed * ln(n) AS many_placed,
    -- + A word for "branch" closes its names. | No word for "branch" closes its names.
    branch_words AS branch_words,
    -- + Towns follow it. | No towns follow it.
    if(usual.same_town IS NULL, NULL, next_towns) AS next_towns,
    -- - It is its sites' own town or street. | It is not its sites' own town or street.
    is_place AS is_place,
    -- - It is the very name of its sites' town. | It is not the name of its sites' town.
    is_own_town AS is_own_town,
    -- - It begins with a town's name. | It does not begin with a town's name.
    if(usual.same_town IS NULL, NULL, is_town(next_word(text))::INT) AS head_is_town,
    -- ~ It often stands after a town or a number. | It stands at the start of its names.
    late AS late,
    -- - It ends in the middle of a word. | It ends with a word.
    glued AS glued,
    -- - Each of its words is used in other names too. | It has a word that other names hardly use.
    ln(1 + rarest) AS rarest_word,
    -- - So many names share a word with it that some must coincide. | Few names are of its pattern.
    if(whole, ln(1 + commonest / (n - 1) ** 2), NULL) AS coincidence,
    -- + It recurs far more than its words would by chance. | Its words could meet this often by chance.
    if(whole, ln(n / (listings + 300)) - likelihood, NULL) AS surprise,
    -- - Its first word also turns up inside other names. | Its first word only ever begins a name.
    ln((head_inside + 0.2) / (head_names + 0.4)) AS head_inside,
    -- + It is long. | It is short.
    ln(strlen(replace(text, ' ', ''))) AS letters,
    -- + It is more than words for a trade. | It is only words for a trade.
    ln(1 + least(8, strlen(replace(untraded, ' ', '')))) AS beyond_trade,
    -- + It has a word that is no everyday choice for a name. | It is made of everyday words.
    ln(1 + least(8, strlen(replace(without_stock(untraded), ' ', '')))) AS beyond_stock,
    -- - It includes a word for a trade. | It includes no word for a trade.
    (untraded <> text)::INT AS has_trade,
    -- + Its sites are in one trade. | Its sites are in different trades.
    beyond(trades.same_trade / nullif(pairs(traded) - coalesce(traded_alike, 0), 0), usual.same_trade) AS same_trade,
    -- + Its sites keep to one region. | Its sites are scattered over the regions.
    beyond(regions.same_territory, usual.same_territory) AS same_territory,
    -- + Its sites keep to one town. | Its sites are in different towns.
    beyond(towns.same_town, usual.same_town) AS same_town,
    -- - Its sites lie far apart. | Its sites lie close together.
    if(usual.radius > 30, ln((unlisted.radius + 5) / (usual.radius + 5)), NULL) AS radius,
    -- + Its sites give the same website. | Its sites give different websites.
    same_site / nullif(pairs(sited) - coalesce(sited_alike, 0), 0) AS same_site,
    -- + Many of its sites give one website. | Few of its sites give one website.
    if(sited > 0, ln(coalesce(at_home, 1)), NULL) AS at_home,
    -- - Some of its sites have other websites of their own. | None of its sites has another website of its own.
    if(sited > 0, (on_own - on_main) / (on_own + 1), NULL) AS rival_sites,
    -- - Two businesses with their own websites share it. | No two businesses with their own websites share it.
    if(sited > 0 AND NOT whole, on_second / (on_own + 1), NULL) AS second_owner,
    -- - Its sites give websites of other businesses. | Its sites give no other business's website.
    if(sited > 0, (sited - on_own) / (n + 1), NULL) AS foreign_sites,
    -- + Hardly any has a website, where independents would. | As many have a website as elsewhere.
    if(with_sites > 0.05 AND NOT whole, ln((n * with_sites + 1) / (sited + 1)), NULL) AS siteless,
    -- + Its sites share phones. | Its sites share no phone.
    coalesce(on_a_phone, 0) / (n + 1) AS same_phone
FROM unlisted LEFT JOIN children USING (candidate) JOIN usage USING (candidate)
LEFT JOIN regions USING (candidate) LEFT JOIN towns USING (candidate) LEFT JOIN trades USING (candidate)
LEFT JOIN domains USING (candidate) LEFT JOIN phones USING (candidate), usual, naming;
