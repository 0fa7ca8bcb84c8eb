-- Each name taken apart. A set of its tokens is a number, in which the first token is the lowest bit.

CREATE OR REPLACE TEMP MACRO tokens(start, stop) AS (1::BIGINT << stop) - (1::BIGINT << start);
CREATE OR REPLACE TEMP MACRO has_token(set, place) AS (set >> place) & 1 = 1;
CREATE OR REPLACE TEMP MACRO covers(set, start, stop) AS tokens(start, stop) & ~set = 0;

-- By name_id.
CREATE TEMP TABLE parts AS
WITH marked AS (
    SELECT name_id, start, stop, kind, phrases.size AS standing, sectors, tokens(start, stop) AS held
    FROM spans JOIN phrases USING (key)
    -- Where words run together, one character or two of kana turn up anywhere.
    WHERE (NOT is_glued OR kind = 'branch' AND next = 0 OR stop - start > 2 OR stop - start = 2 AND kind <> 'person')
      -- Nearly each Han character is a word, and two short words run together into a third.
      AND (kind NOT IN ('word', 'person') OR last > first AND (stop - start = 1 OR last - first < 2 * (stop - start)))
      AND (kind <> 'trade' OR last > first OR start > 0)
    UNION ALL
    SELECT name_id, start, stop, kind, 0, 0, tokens(start, stop)
    FROM (SELECT name_id, start, stop, unnest([if(is_number, 'number', NULL), if(is_stem, 'stem', NULL),
                                               if(start = 0 AND next = 0, 'name', NULL)]) AS kind
          FROM spans WHERE is_number OR is_stem OR start = 0 AND next = 0)
    WHERE kind NOT NULL
)
SELECT name_id,
       coalesce(max(stop) FILTER (kind = 'name'), 60) AS size, coalesce(max(stop) FILTER (kind = 'stem'), size) AS stem_size,
       bit_or(if(kind = 'trade', held, 0)) AS trades,
       bit_or(if(kind = 'trade' AND (standing > 1 OR stop - start > 1), held, 0)) AS sure_trades,
       bit_or(if(kind = 'place', held, 0)) AS places,
       bit_or(if(kind = 'way' AND start > 0, held | (held >> 1), 0)) AS streets,
       bit_or(if(kind = 'number', held, 0)) AS numbers,
       bit_or(if(kind = 'numbering', held, 0)) & (numbers >> 1) AS numberings,
       bit_or(if(kind = 'link', held, 0)) AS links,
       bit_or(if(kind = 'format', held, 0)) AS formats,
       bit_or(if(kind = 'branch', held, 0)) AS branches,
       bit_or(if(kind IN ('everyday', 'word', 'person'), held, 0)) AS everyday,
       bit_or(if(kind = 'person', held, 0)) AS persons,
       -- The tokens that go on with a trade or a place from the token before.
       bit_or(if(kind IN ('trade', 'place'), held & (held << 1), if(kind = 'way', held, 0))) AS joints,
       -- English ends a name with its trade, and French begins with it.
       arg_max({start: start, stop: stop, sectors: sectors}, 64 * stop::INT - start) FILTER (kind = 'trade' AND sectors > 0) AS last_trade,
       arg_max({stop: stop, sectors: sectors}, stop) FILTER (kind = 'trade' AND sectors > 0 AND start = 0) AS first_trade
FROM marked GROUP BY name_id;

-- `plain` has the tokens that name no business. A brand may start at `lead`, after the trades in
-- front, or at `far_lead`, after the places too.
-- By name_id.
CREATE TEMP TABLE names AS
WITH gathered AS (
    SELECT *, trades | numbers | numberings | links | branches AS in_front, in_front | places | streets | formats AS plain
    FROM name_list JOIN parts USING (name_id)
)
SELECT * EXCLUDE (in_front), if(has_token(links, 0), 0, bit_count(in_front & ~(in_front + 1)))::TINYINT AS lead,
       bit_count((in_front | places) & ~((in_front | places) + 1))::TINYINT AS far_lead
FROM gathered;

-- The first word after the trades, for the names that have any in front.
-- By name_id.
CREATE TEMP TABLE heads AS
SELECT name_id, name_key(head_of(name[first:])) AS head FROM spans JOIN (FROM names WHERE lead > 0) USING (name_id)
WHERE start = lead AND stop = lead + 1;

-- Each span of `chosen` as a brand: what it is made of, and what stands around it in its name.
CREATE OR REPLACE TEMP MACRO mentions(chosen) AS TABLE
SELECT span.*, name[first:last] AS text, ltrim(name[last + 1:]) AS rest, stem_key,
       start > 0 AND covers(plain, 0, start) AS is_late, start BETWEEN 1 AND lead AS is_after_trade,
       NOT covers(plain, 0, start) AS is_inside,
       stop IN (stem_size, size) AS ends, stop = size AS is_last,
       covers(trades | links | numberings | branches | formats, start, stop) AS is_trade,
       covers(sure_trades | links | branches, start, stop) AS is_sure_trade,
       covers(places | links, start, stop) AS is_place,
       covers(plain, start, stop) AS is_plain,
       covers(plain | everyday, start, stop) AS is_everyday,
       has_token(plain | everyday, start) AS starts_everyday,
       covers(persons, start, stop) AS is_person,
       trades & tokens(start, stop) > 0 AS has_trade,
       has_token(joints, stop) AS cuts_phrase,
       has_token(numbers, stop) OR has_token(numberings, stop) AS number_follows,
       has_token(places | streets, stop + has_token(links, stop)::INT) AS place_follows,
       has_token(trades, stop) AS trade_follows,
       has_token(formats, stop) AS format_follows,
       bit_count(~plain & tokens(start, stop)) AS own_tokens,
       stop < size AND branches & ((1::BIGINT << stop) | (1::BIGINT << (size - 1))) > 0 AS branch_follows,
       bit_count(~plain & tokens(stop, greatest(stop, if(stop > stem_size, size, stem_size)))) AS own_words,
       CASE WHEN (last_trade.start = stop OR last_trade.start > stop AND last_trade.stop = stem_size)
                 AND NOT has_token(streets, last_trade.start) THEN last_trade.sectors
            WHEN first_trade.stop <= start THEN first_trade.sectors END AS sectors
FROM query_table(chosen) span JOIN names USING (name_id);

-- Whether a text starts with a word of the site's own town or street. Where words run together, two
-- characters stand for a word.
CREATE OR REPLACE TEMP MACRO starts_with_place(text, own_place) AS
    CASE WHEN own_place IS NULL THEN NULL
         WHEN text >= 'ぁ' THEN length(text) > 1 AND contains(own_place, left(text, if(text[2] = ' ', 3, 2)))
         ELSE strlen(first_word(text)) > 2 AND contains(own_place, ' ' || first_word(text) || ' ') END;

-- Whether the site's own town or street follows, as one of the next two words or as the last.
CREATE OR REPLACE TEMP MACRO own_place_follows(rest, own_place) AS
    CASE WHEN own_place IS NULL THEN NULL WHEN rest = '' THEN false WHEN starts_with_place(rest, own_place) THEN true
         WHEN NOT contains(rest, ' ') THEN false
         ELSE starts_with_place(rest[strpos(rest, ' ') + 1:], own_place) OR starts_with_place(split_part(rest, ' ', -1), own_place) END;
