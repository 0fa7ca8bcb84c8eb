-- Is this name, or this prefix, one business's wherever it stands?

-- A child is a `rival` if it goes on with a word of its own that recurs, as a chain's name does.
-- By candidate.
CREATE TEMP TABLE name_children AS
SELECT candidate, child, count(*)::INT AS n, count(website)::INT AS online, count(trade)::INT AS traded,
       bool_and(has_number) AS numbered,
       n > 1 AND NOT bool_or(ends OR number_follows OR format_follows OR place_follows OR trade_follows)
           AND coalesce(share_of(placed) < 0.5, true) AS is_rival
FROM name_carriers WHERE NOT whole GROUP BY candidate, child;

-- By candidate.
CREATE TEMP TABLE name_territories AS
SELECT candidate, territory, count(*)::INT AS n FROM name_carriers WHERE territory IS NOT NULL GROUP BY ALL;

-- A website is the name's `own` if it spells the name, or if most of its holders carry the name.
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
    SELECT candidate, min(brand) AS brand, bool_or(whole) AS whole, min(text) AS text, min(text) < max(text) AS is_respelt, count(*) AS n,
           share_of(is_last AND start = 0 AND NOT has_number) AS bare,
           share_of(ends) AS ending, share_of(namesakes > 1 AND NOT ends) AS repeated,
           share_of(has_number) AS numbers, share_of(coalesce(placed, place_follows)) AS placed,
           share_of(labelled OR ends) AS closed, count(placed) > 0 AS knows_places,
           share_of(word_follows) AS worded, share_of(branch_follows) AS branches, share_of(trade_follows) AS trades,
           share_of(trade_follows AND own_words = 0 AND NOT labelled) AS only_trades,
           coalesce(bit_and(sectors) > 0, true) AS one_sector,
           share_of(at_place) AS at_place, share_of(is_late) AS late,
           share_of(is_glued) AS glued, share_of(incorporated) AS incorporated,
           share_of(cuts_phrase) AS cutting, bool_or(is_trade) AS is_trade,
           bool_or(is_sure_trade) AS is_sure_trade, min(own_tokens) AS own_tokens,
           bool_and(is_place) AS is_place, bool_or(is_plain) AS is_plain, bool_or(is_everyday) AS is_everyday,
           bool_or(starts_everyday) AS starts_everyday, bool_and(is_person) AS is_person, bool_and(has_trade) AS has_trade, min(stop - start) AS tokens,
           count(website) AS online, count(trade) AS traded,
           radius(x, y, z) AS radius
    FROM name_carriers GROUP BY candidate HAVING n > 1
), spellings AS (
    SELECT candidate, min((-n, text))[2] AS usual_text
    FROM (SELECT candidate, text, count(*) AS n FROM name_carriers SEMI JOIN (FROM summed WHERE is_respelt) USING (candidate) GROUP BY ALL)
    GROUP BY candidate
), counted AS MATERIALIZED (
    -- What is spread over several continents is no word of any one language.
    SELECT summed.* REPLACE (coalesce(usual_text, text) AS text, is_everyday AND coalesce(radius < 2500 OR n < $many, true) AS is_everyday,
                             starts_everyday AND coalesce(radius < 2500 OR n < $many, true) AS starts_everyday)
    FROM summed LEFT JOIN spellings USING (candidate)
), children AS (
    SELECT candidate, count_if(NOT numbered) AS ways, max(n) AS largest, sum(pairs(online)) AS online_alike,
           sum(pairs(traded)) AS traded_alike,
           sum(if(is_rival, n, 0)) AS on_rivals, count_if(is_rival AND n >= $several) AS rivals,
           sum(if(is_rival AND n >= $several, n, 0)) AS on_chains
    FROM name_children GROUP BY candidate
), words AS (
    -- One character is in too many names to tell anything, so two that stand together are a word.
    SELECT candidate, span.start, span.key, carrying
    FROM (SELECT candidate, text, tokens, unnest(spans_of(text)) AS span FROM counted)
    JOIN (SELECT candidate, count(*) AS carrying FROM candidate_spans GROUP BY candidate) USING (candidate)
    WHERE span.stop - span.start = if(text[span.first] >= 'ก' AND tokens > 1, 2, 1)
), usage AS (
    SELECT candidate, min(others) AS rarest, max(others) AS commonest,
           sum((1000 * ln((others + 0.1) / (stems + 300)))::INT) / 1000 AS likelihood,
           arg_min((coalesce(inside, 0) + 0.2) / (coalesce(names, 1) + 0.4), 64 * (is_term IS TRUE)::INT + start)
               AS inside_share,
           bit_or(term_sectors) FILTER (names_a_trade) AS own_sectors, min(coalesce(in_names, 0)) AS rarest_anywhere, min(coalesce(in_language, 0)) FILTER (is_term IS NOT TRUE) AS frequency
    FROM (SELECT *, greatest(0, coalesce(names, 1) - carrying) AS others FROM words LEFT JOIN uses USING (key))
    LEFT JOIN phrases USING (key), usual
    GROUP BY candidate
), regions AS (
    SELECT candidate, agreement(n) AS same_territory FROM name_territories GROUP BY candidate
), trades AS (
    -- The pairs in one trade, less those within one child. Most children have no pair.
    SELECT candidate, sum(agreeing) AS same_trade FROM (
        SELECT candidate, pairs(count(*)) AS agreeing FROM name_carriers WHERE trade IS NOT NULL GROUP BY candidate, trade
        UNION ALL
        SELECT candidate, -pairs(count(*))
        FROM name_carriers SEMI JOIN (FROM name_children WHERE traded > 1) USING (candidate, child)
        WHERE trade IS NOT NULL GROUP BY candidate, trade, child)
    GROUP BY candidate
), domains AS (
    SELECT candidate, sum(crossing) FILTER (own) AS same_website, max(n) FILTER (own AND crossing > 0) AS at_home,
           coalesce(sum(n) FILTER (own), 0) AS on_own, coalesce(max(n) FILTER (own), 0) AS on_main,
           coalesce(max(n) FILTER (spelled), 0) AS on_spelled, count_if(NOT own) AS borrowed, count(*) AS websites,
           coalesce((max(n, 2) FILTER (own AND NOT spelled AND n > 1))[2], 0) AS on_second
    FROM name_websites GROUP BY candidate
), phones AS (
    SELECT candidate, sum(n) AS on_a_phone FROM (
        SELECT candidate, count(*) AS n FROM name_carriers JOIN phone_holders USING (rec)
        GROUP BY candidate, phone HAVING min(child) < max(child))
    GROUP BY candidate
), facts AS (
    SELECT *, if(is_everyday, 'everyday ', '') || if(whole, 'name', 'prefix') AS question,
           coalesce(radius > 100, same_territory < 0.5, false) AS is_scattered,
           -- These are firm. As signals among the others, they would be outvoted.
           CASE WHEN on_spelled > 1 AND 2 * on_spelled > online AND 2 * online > n * with_websites THEN NULL
                WHEN is_sure_trade OR is_trade AND NOT whole AND (n < $many OR closed < $most OR inside_share > $some)
                    THEN 'It is only words for a trade.'
                WHEN is_generic AND repeating < $most THEN 'Many unrelated businesses around the world have this name.'
                WHEN is_place AND (at_place > 0.5 OR NOT (whole OR is_scattered OR coalesce(place_size < 5 AND at_place < $some, false)))
                    THEN 'It is the name of a place.'
                WHEN borrowed >= $many AND borrowed >= $some * websites AND on_main < $some * online
                    THEN 'Its sites give the domains of many other businesses.'
                WHEN coalesce(at_home, 0) + coalesce(on_a_phone, 0) >= $some * n THEN NULL
                WHEN is_everyday AND coalesce(own_sectors, term_sectors) & ~$communal_sectors = 0 AND repeating < $most
                    THEN 'It is a kind of school or church, in everyday words.'
                WHEN starts_everyday AND numbers >= $most AND coalesce(own_sectors, (FROM main_sectors)) & ~$communal_sectors = 0
                    THEN 'It is a kind of school or church, of which each has a number.'
                WHEN whole AND has_trade AND own_tokens = 1 AND frequency > 8 AND placed + numbers = 0
                     AND beyond(same_territory, usual_territory) < $rare AND repeating < $most
                    THEN 'It is a common word and a trade, and its sites are far apart.'
                WHEN whole THEN NULL
                WHEN inside >= $many AND inside > $some * (inside + n) THEN 'It stands behind many other names, as a trade does.'
                WHEN glued >= $most AND (3 * largest >= 2 * n OR tokens < 3 AND closed < 0.5) THEN 'It is only the start of a longer word.'
                WHEN (starts_everyday OR strlen(text) < 5) AND rivals > 1 AND on_chains >= $most * n AND ending < $rare
                    THEN 'It divides into the names of several chains.'
                WHEN n >= $many AND ways >= $some * n AND closed < $some / 2 AND worded > $some
                    THEN 'Many different words follow it, and next to no places or numbers.'
                WHEN starts_everyday AND closed < $some
                    THEN 'It begins with an everyday word, and other names follow it, not places or numbers.'
           END AS fact
    FROM counted LEFT JOIN children USING (candidate) LEFT JOIN usage USING (candidate) LEFT JOIN phrases ON key = brand
    LEFT JOIN (SELECT key AS brand, inside FROM uses) USING (brand)
    LEFT JOIN regions USING (candidate) LEFT JOIN trades USING (candidate)
    LEFT JOIN domains USING (candidate) LEFT JOIN phones USING (candidate), usual, naming
)
SELECT candidate, whole, text, n, is_place, is_plain, is_everyday, rarest, fact,
       if(fact IS NULL, question, NULL) AS question, signals, score, if(fact IS NULL, chance, 0) AS chance
FROM weigh_name('facts');
