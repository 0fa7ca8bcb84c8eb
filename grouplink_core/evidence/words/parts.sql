-- Each name taken apart. A set of its tokens is a number, in which the first token is the lowest bit.

CREATE OR REPLACE TEMP MACRO tokens(start, stop) AS (1::BIGINT << stop) - (1::BIGINT << start);
CREATE OR REPLACE TEMP MACRO has_token(set, place) AS (set >> place) & 1 = 1;
CREATE OR REPLACE TEMP MACRO covers(set, start, stop) AS tokens(start, stop) & ~set = 0;

-- `plain` has the tokens that name no business. A brand may start at `lead`, after the trades in
-- front, or at `far_lead`, after the places too.
-- By name_id.
CREATE TEMP TABLE names AS
WITH known AS (
    -- Where words run together, one character turns up anywhere.
    FROM spans JOIN phrases USING (key) WHERE NOT is_glued OR is_branch AND next = 0 OR stop - start > 1
    UNION ALL BY NAME
    FROM spans WHERE is_number
), marked AS (
    SELECT *, tokens(start, stop) AS held, is_term AND (last > first OR start > 0) AS is_trade,
           -- Nearly each Han character is a word, and two short words run together into a third.
           last > first AND (stop - start = 1 OR last - first < 2 * (stop - start)) AS may_be_a_word
    FROM known
), parts AS (
    SELECT name_id,
           bit_or(if(is_trade, held, 0)) AS trades,
           bit_or(if(is_trade AND (names_a_trade OR stop - start > 1), held, 0)) AS sure_trades,
           bit_or(if(names_a_place, held, 0)) AS places,
           bit_or(if(is_way AND start > 0, held | (held >> 1), 0)) AS streets,
           bit_or(if(is_number, held, 0)) AS numbers,
           bit_or(if(is_numbering, held, 0)) & (numbers >> 1) AS numberings,
           bit_or(if(is_link, held, 0)) AS links,
           bit_or(if(is_format, held, 0)) AS formats,
           bit_or(if(is_branch, held, 0)) AS branches,
           bit_or(if(in_names NOT NULL OR may_be_a_word AND (in_language NOT NULL OR names_a_person AND NOT is_glued), held, 0)) AS everyday,
           bit_or(if(may_be_a_word AND names_a_person AND NOT is_glued, held, 0)) AS persons,
           -- The tokens that go on with a trade or a place from the token before.
           bit_or(if(is_trade OR names_a_place, held & (held << 1), 0) | if(is_way, held, 0)) AS joints,
           -- English ends a name with its trade, and French begins with it. The highest bits say where it is.
           max(if(is_trade, (64 * stop::BIGINT + 63 - start) << 48, NULL) | term_sectors) AS last_trade,
           max(if(is_trade AND start = 0, stop::BIGINT << 48, NULL) | term_sectors) AS first_trade
    FROM marked GROUP BY name_id
), gathered AS (
    SELECT name_list.*, coalesce(COLUMNS(parts.* EXCLUDE (name_id, last_trade, first_trade)), 0),
           (last_trade >> 54)::TINYINT AS last_stop, (63 - (last_trade >> 48) % 64)::TINYINT AS last_start,
           last_trade & tokens(0, 48) AS last_sectors, (first_trade >> 48)::TINYINT AS first_stop, first_trade & tokens(0, 48) AS first_sectors
    FROM name_list LEFT JOIN parts USING (name_id)
), fronted AS (
    SELECT *, trades | numbers | numberings | links | branches AS in_front FROM gathered
)
SELECT * EXCLUDE (in_front), in_front | places | streets | formats AS plain,
       if(has_token(links, 0), 0, bit_count(in_front & ~(in_front + 1)))::TINYINT AS lead,
       bit_count((in_front | places) & ~((in_front | places) + 1))::TINYINT AS far_lead
FROM fronted;

-- The first word after the trades, for the names that have any in front.
-- By name_id.
CREATE TEMP TABLE heads AS
SELECT name_id, name_key(head_of(name[first:])) AS head FROM spans JOIN (FROM names WHERE lead > 0) USING (name_id)
WHERE start = lead AND stop = lead + 1;

-- Each span of `chosen` as a brand: what it is made of, and what stands around it in its name.
CREATE OR REPLACE TEMP MACRO mentions(chosen) AS TABLE
SELECT span.*, name[first:last] AS text, ltrim(name[last + 1:]) AS rest,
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
       has_token(everyday & ~plain, stop + has_token(links, stop)::INT) AS word_follows,
       bit_count(~plain & tokens(start, stop)) AS own_tokens,
       stop < size AND branches & ((1::BIGINT << stop) | (1::BIGINT << (size - 1))) > 0 AS branch_follows,
       bit_count(~plain & tokens(stop, greatest(stop, if(stop > stem_size, size, stem_size)))) AS own_words,
       CASE WHEN (last_start = stop OR last_start > stop AND last_stop = stem_size) AND NOT has_token(streets, last_start) THEN last_sectors
            WHEN first_stop <= start THEN first_sectors END AS sectors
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

-- The sectors of an input that is nearly all of one trade, by the trades that its names speak of.
CREATE TEMP TABLE main_sectors AS
WITH spoken AS (
    SELECT last_sectors AS sectors, sum(sites) AS n FROM names WHERE last_sectors NOT NULL GROUP BY ALL
), shares AS (
    SELECT sector, sum(n) FILTER (sectors & sector > 0) AS n, sum(n) AS total
    FROM spoken, (SELECT 1::BIGINT << place AS sector FROM range(40) bits(place)) GROUP BY sector
)
SELECT bit_or(sector) FROM shares WHERE n >= $most * total AND n >= $several * $many;
