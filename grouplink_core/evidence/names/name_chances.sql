-- Is this name, or this opening, one business's wherever it stands?
-- Reads: name_carriers, word_uses, phone_holders, town_words, usual, naming.

-- Sums of ones are exact as floats too, and cost less than integers, which DuckDB sums in 128 bits.
CREATE OR REPLACE TEMP MACRO share_of(holds) AS avg(holds::DOUBLE);

-- By candidate.
CREATE TEMP TABLE name_children AS
SELECT candidate, child, count(*)::INT AS n, count(website)::INT AS online, count(trade)::INT AS traded,
       min(next) AS next, bool_and(numbered) AS numbered
FROM name_carriers WHERE NOT whole GROUP BY ALL;

-- By candidate.
CREATE TEMP TABLE name_territories AS
SELECT candidate, territory, count(*)::INT AS n FROM name_carriers WHERE territory IS NOT NULL GROUP BY ALL;

-- A domain is the name's `own` if it spells the name, or if most of its holders carry the name.
-- By candidate.
CREATE TEMP TABLE name_websites AS
WITH by_child AS (
    SELECT candidate, website, count(*) AS n, max(users) AS users, bool_or(spelled) AS spelled
    FROM name_carriers WHERE website IS NOT NULL GROUP BY candidate, website, child
)
SELECT candidate, website, sum(n)::INT AS n, pairs(sum(n)) - sum(pairs(n)) AS crossing, bool_or(spelled) AS spelled,
       bool_or(spelled) OR 2 * sum(n) > max(users) AS own
FROM by_child GROUP BY candidate, website;

-- Joined as written.
-- By candidate.
CREATE TEMP TABLE name_chances AS
WITH summed AS MATERIALIZED (
    SELECT candidate, bool_or(whole) AS whole, min(opening) AS text, min(opening) < max(opening) AS respelt, count(*) AS n,
           greatest(1, count_if(new_name)) AS names, share_of(bare) AS bare, share_of(ends) AS ending,
           share_of(numbered) AS numbers, share_of(placed) AS placed, share_of(branch_word) AS branch_words,
           share_of(is_place) AS is_place, share_of(is_own_town) AS is_own_town,
           share_of(late) AS late, share_of(glued) AS glued,
           count(website) AS online, count(trade) AS traded, radius(x, y, z) AS radius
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
    SELECT candidate, count_if(NOT numbered) AS ways, max(n) AS largest, sum(pairs(online)) AS online_alike,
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
    SELECT candidate, sum(crossing) AS same_website, max(n) FILTER (crossing > 0) AS at_home,
           coalesce(sum(n) FILTER (own), 0) AS on_own, coalesce(max(n) FILTER (own), 0) AS on_main,
           coalesce((max(n, 2) FILTER (own AND NOT spelled AND n > 1))[2], 0) AS on_second
    FROM name_websites GROUP BY candidate
), phones AS (
    SELECT candidate, sum(n) AS on_a_phone FROM (
        SELECT candidate, count(*) AS n FROM name_carriers JOIN phone_holders USING (rec)
        GROUP BY candidate, phone HAVING min(child) < max(child))
    GROUP BY candidate
), unlisted AS (
    SELECT *, without_trades(text) AS untraded FROM counted
), facts AS (
    SELECT *, if(whole, 'name', 'opening') AS question FROM unlisted LEFT JOIN children USING (candidate) JOIN usage USING (candidate)
    LEFT JOIN regions USING (candidate) LEFT JOIN towns USING (candidate) LEFT JOIN trades USING (candidate)
    LEFT JOIN domains USING (candidate) LEFT JOIN phones USING (candidate), usual, naming
)
SELECT candidate, text, n, question, signals, score, chance FROM weigh_name('facts');
