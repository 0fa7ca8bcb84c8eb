-- About 15% of the rows are in chains, as in the paper: most have two to five stores, and a few
-- have thousands. Words follow a long-tailed distribution, so popular names recur by chance.
SET VARIABLE rows = $rows;

CREATE MACRO draw(key, question) AS (hash(key, question) % 1000003) / 1000003;

CREATE MACRO syllable(n) AS
    'bcdfghklmnprstvw'[(n % 16)::INT + 1] || 'aeiou'[(n // 16 % 5)::INT + 1]
    || ['', 'n', 'r', 'l', 's'][(n // 80 % 5)::INT + 1];

CREATE MACRO word(n) AS
    syllable(n * 7) || syllable(n // 400 + n * 3) || if(n < 160000, '', syllable(n // 160000));

CREATE MACRO titled(text) AS upper(text[1]) || text[2:];

CREATE MACRO rank_among(key, question, size) AS pow(size, sqrt(draw(key, question)))::BIGINT;

CREATE MACRO phone_of(key) AS
    printf('(%d) %d-%04d', 200 + hash(key, 'area') % 790, 200 + hash(key, 'exchange') % 790,
           hash(key, 'line') % 10000);

CREATE VIEW listings AS
WITH stores AS (
    SELECT range AS store, draw(store, 'chain') < 0.155 AS in_chain,
           if(in_chain, -1 - (pow(draw(store, 'owner'), 2.2) * getvariable('rows') / 28)::BIGINT, store)
               AS owner
    FROM range(getvariable('rows'))
), owned AS (
    SELECT *, rank_among(owner, 'trade', 300) AS trade,
           titled(word(rank_among(owner, 'first', 4000000) + if(in_chain, 2000, 0)))
           || if(draw(owner, 'long') < 0.5, ' ' || titled(word(rank_among(owner, 'second', 9000))), '')
           || ' ' || titled(word(trade)) AS brand,
           lower(replace(brand, ' ', '')) || if(in_chain, '', (owner % 97)::VARCHAR) AS label,
           draw(store, 'spelling') AS spelling, draw(store, 'site') AS site
    FROM stores
)
SELECT 'B' || store AS id,
       CASE WHEN spelling < 0.015 THEN brand[:4] || brand[6:]
            WHEN spelling < 0.05 THEN upper(brand)
            WHEN spelling < 0.09 THEN brand || ' LLC'
            WHEN in_chain AND spelling < 0.2 THEN brand || ' #' || store % 5000
            WHEN in_chain AND spelling < 0.3 THEN brand || ' - ' || titled(word(store % 20000))
            ELSE brand END AS name,
       CASE WHEN draw(store, 'phone') < 0.05 THEN NULL
            WHEN in_chain AND draw(store, 'hotline') < draw(owner, 'hotline') - 0.3 THEN phone_of(owner)
            ELSE phone_of(store) END AS phone,
       CASE WHEN site < 0.03 THEN 'https://facebook.com/' || label
            WHEN site < 0.035 THEN 'https://' || word(store % 3000) || '.com'
            WHEN in_chain AND site < 0.4 + draw(owner, 'online') / 2
                THEN 'https://www.' || label || '.com/stores/' || store
            WHEN NOT in_chain AND site < 0.38 THEN 'http://' || label || '.com/'
       END AS url,
       word(trade) AS category,
       'R' || (hash(owner) % 50 + if(in_chain, (pow(draw(store, 'region'), 6) * 50)::INT, 0)) % 50
           AS location,
       if(in_chain, 'chain' || -owner, NULL) AS "group"
FROM owned;

-- The same shops as a licence register has them: no websites, and an address and coordinates.
CREATE VIEW register AS
WITH placed AS (
    SELECT *, location[2:]::BIGINT * 400 + rank_among(id, 'town', 400) AS town FROM listings
)
SELECT id, replace(replace(name, ' - ', ' '), ' #', ' ') AS name, phone, category,
       1 + hash(id, 'house') % 3000 || ' ' || titled(word(rank_among(id, 'street', 9000))) || ' St' AS address,
       titled(word(town)) AS city, location,
       round(26 + 22 * draw(town, 'north') + draw(id, 'north') / 10, 6) AS latitude,
       round(-123 + 52 * draw(town, 'east') + draw(id, 'east') / 10, 6) AS longitude
FROM placed;

-- Company names, no two alike. A company has two spellings on average.
CREATE VIEW companies AS
WITH spelt AS (
    SELECT range AS payment, (draw(payment, 'payee') * getvariable('rows') * 0.6)::BIGINT AS payee,
           titled(word(rank_among(payee, 'first', 40000000)))
           || if(draw(payee, 'long') < 0.7, ' ' || titled(word(rank_among(payee, 'second', 9000))), '') AS proper,
           titled(word(rank_among(payee, 'trade', 300))) AS trade, draw(payment, 'spelling') AS spelling,
           2 + (hash(payment, 'typo') % 6)::INT AS typo
    FROM range(3 * getvariable('rows'))
), written AS (
    SELECT payment, CASE WHEN spelling < 0.1 THEN proper[:typo] || proper[typo + 2:] || ' ' || trade
                         WHEN spelling < 0.2 THEN proper || ' ' || trade[:4] || '.'
                         WHEN spelling < 0.25 THEN trade || ' ' || proper
                         ELSE proper || ' ' || trade END
                    || ['', '', ' Ltd', ' Limited'][1 + (hash(payment, 'form') % 4)::INT] AS name
    FROM spelt
)
SELECT 'P' || min(payment) AS id, name FROM written GROUP BY name ORDER BY min(payment) LIMIT getvariable('rows');
