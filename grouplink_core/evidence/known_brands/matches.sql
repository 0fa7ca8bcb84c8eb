-- Weighs each mention in points of log-odds, and gives each site its best brand.
-- Reads: mentions, named, mentioners, met_aliases, entry_countries, online, listed_websites, listings,
-- main_websites, websites, ties, name_chances, sector_words.
CREATE TEMP TABLE in_country AS
SELECT mentions.*, brand_id, list, kind, category, stated,
       CASE WHEN list_contains(not_in, mentioners.code) THEN 'abroad'
            WHEN region IS NOT NULL AND location IS NOT NULL THEN if(region = location, 'region', 'elsewhere')
            WHEN len(countries) = 0 THEN 'anywhere'
            WHEN mentioners.code IS NULL THEN if(len(countries) >= $many, 'anywhere', 'unknown')
            WHEN is_whole THEN 'country'
            WHEN is_whole IS NULL THEN if(stated IS NOT NULL OR kind = 'index', 'abroad', 'unknown')
            WHEN list_contains(parts, location) THEN 'region'
            WHEN strlen(location) = 2 AND NOT list_contains(parts, '') THEN 'elsewhere'
            ELSE 'maybe' END AS place
FROM mentions JOIN (SELECT *, coalesce(stated, getvariable('home')) AS code FROM mentioners) mentioners USING (rec)
JOIN brands USING (entry)
LEFT JOIN entry_countries ON entry_countries.entry = mentions.entry AND entry_countries.code = mentioners.code;

CREATE TEMP TABLE described AS
WITH on_domain AS (
    SELECT DISTINCT rec, brand_id FROM (SELECT rec, domain FROM websites SEMI JOIN mentioners USING (rec))
    JOIN (SELECT DISTINCT domain, brand_id FROM listed_websites) USING (domain)
)
SELECT in_country.*, on_domain.rec IS NOT NULL AS on_domain,
       -- The words of the name that are not the brand's.
       CASE WHEN key IS NULL THEN name WHEN after_trade THEN first_word(name) || ' ' || rest ELSE rest END AS others
FROM in_country JOIN listings USING (rec) LEFT JOIN on_domain USING (rec, brand_id)
WHERE place <> 'abroad' OR on_domain.rec IS NOT NULL AND key IS NOT NULL;

CREATE TEMP TABLE entry_trades AS
SELECT entry, kind, concat_ws(' ', trades, string_agg(name, ' ' ORDER BY name)) AS text
FROM brands SEMI JOIN described USING (entry) LEFT JOIN brand_names USING (entry) GROUP BY entry, kind, trades;

-- "Bank Street" and "Church Walk" are no trades.
CREATE TEMP TABLE sectors AS
WITH texts AS (
    SELECT text FROM entry_trades UNION SELECT category FROM described UNION SELECT others FROM described
), split AS (
    SELECT text, string_split(replace(text, ';', ' '), ' ') AS words FROM texts
)
SELECT text, bit_or(own) AS own, bit_or(near) AS near
FROM (SELECT text, unnest(words) AS word, unnest(words[2:]) AS next FROM split) JOIN sector_words USING (word)
WHERE next IS NULL OR next NOT IN (FROM way_words) GROUP BY text;

-- What follows a brand in a name is read once, however many entries have that brand.
CREATE TEMP TABLE continuations AS
SELECT rec, key,
       coalesce(is_own_place(rest, own_place) OR is_own_place(split_part(rest, ' ', -1), own_place), false)
           OR regexp_matches(rest, '^(?:(?:no|nr|n|store|unit) )?\d+[a-z]?(?: |$)')
           OR regexp_matches(right(rest, 12), $branch_words) AS names_branch,
       coalesce(contains(own_place, respelt(' ' || alias || ' ' || first_word(rest) || ' ')), false)
           OR first_word(rest) IN (FROM way_words) AS names_street,
       split_part(rest, ' ', -1) IN (SELECT word FROM sector_words) AS ends_in_trade,
       CASE WHEN NOT contains(rest, ' ') THEN is_generic(name) END AS is_generic_name
FROM named JOIN met_aliases USING (key) JOIN listings USING (rec) WHERE rest <> '';

CREATE OR REPLACE TEMP MACRO trade_fit(found, own, near) AS
    CASE WHEN found IS NULL THEN 'unsaid' WHEN own IS NULL THEN 'unknown' WHEN found & own > 0 THEN 'same'
         WHEN found & near > 0 THEN 'near' ELSE 'other' END;

CREATE TEMP TABLE weighed_mentions AS
WITH traded AS (
    -- The index gives every brand its trade, so one that we have no word for is none of ours.
    SELECT entry, coalesce(own, if(kind = 'index', 0, NULL)) AS own, coalesce(near, 0) AS near
    FROM entry_trades LEFT JOIN sectors USING (text)
), carried AS (
    SELECT rec, tie AS key, max(chance) AS chance FROM ties
    WHERE kind = 'brand' AND value_key IS NULL AND tie IN (SELECT key FROM met_aliases) GROUP BY ALL
), refused AS (
    SELECT candidate AS key FROM name_chances WHERE question = 'opening' AND n >= $several AND chance < $some
), owned AS (
    SELECT DISTINCT rec, entry FROM online JOIN ties USING (rec) WHERE value_key = domain AND chance >= $likely
), signals AS MATERIALIZED (
    SELECT described.*, alias, words, letters, only_trades, is_plain, met_aliases.is_generic,
           trade_fit(by_category.own, traded.own, traded.near) AS category_fit,
           trade_fit(by_name.own, traded.own, traded.near) AS name_fit,
           rest = '' AND NOT after_trade AND NOT late AS is_whole,
           late AND rest = '' OR coalesce(names_branch, false) AS is_branch,
           coalesce(names_street, false) AS is_address, coalesce(is_generic_name, false) AS is_generic_name,
           standing > min(standing) OVER (PARTITION BY rec, key) AS is_anothers,
           coalesce(ends_in_trade, false) AS ends_in_trade,
           coalesce(users >= $several, false) AS has_wide_domain,
           coalesce(carried.chance >= $likely, false) AS is_carried,
           refused.key IS NOT NULL AS is_refused, owned.rec IS NOT NULL AS is_owned,
           on_domain OR coalesce(label = replace(alias, ' ', '') AND letters > 3, false) AS is_borne_out,
           coalesce(fits AND users < $several AND NOT is_borne_out, false) AS has_own_domain
    FROM described JOIN traded USING (entry) LEFT JOIN met_aliases USING (key)
    LEFT JOIN continuations USING (rec, key)
    LEFT JOIN sectors by_category ON by_category.text = category LEFT JOIN sectors by_name ON by_name.text = others
    LEFT JOIN carried USING (rec, key) LEFT JOIN refused ON refused.key = described.key
    LEFT JOIN owned USING (rec, entry) LEFT JOIN main_websites USING (rec)
), counters AS (
    -- A cash machine or a counter is often listed under the name of the shop that it stands in.
    SELECT DISTINCT rec FROM signals WHERE on_domain AND category_fit = 'same'
)
SELECT rec, entry, list, brand_id, key, standing, letters, on_domain,
       name_fit = 'other' AND ends_in_trade AS ends_in_other_trade,
       CASE WHEN key IS NULL THEN
           -- A shop may give the domain of what it sells, or of the store that it is in.
           if(kind = 'index', -1.5, 1) + if(is_owned, 2, 0) + if(category_fit = 'same', 1, 0)
           - if(category_fit = 'other' OR name_fit = 'other' AND category_fit <> 'same', 4, 0)
           - if(place = 'elsewhere', 2, 0)
       ELSE
           -- How the name holds the brand, and how few others would choose it.
           CASE WHEN is_whole THEN 2 WHEN is_branch THEN 1.5 WHEN contains(rest, ' ') THEN -0.5 ELSE 0.5 END
           - if(glued AND NOT is_branch, 2, 0) - if(after_trade, 1.5, 0) - if(standing = 3, 1, 0)
           + if(kind = 'index', 0, 1) + if(words > 1 AND NOT is_plain AND NOT is_whole, 1, 0)
           - CASE WHEN only_trades THEN 5 WHEN is_generic THEN 3.5 WHEN is_plain THEN if(is_whole, 2, 3) ELSE 0 END
             * if(kind = 'table', 0.5, 1)
           - if(letters < 4 AND NOT is_whole, CASE kind WHEN 'index' THEN 1.5 WHEN 'table' THEN 1 ELSE 0.25 END, 0)
           - if(is_address, 3, 0)
           - if(is_anothers AND category_fit <> 'same', 3, 0)
           - if(is_generic_name, 3, 0)
           -- Its trade and its place.
           + CASE category_fit WHEN 'same' THEN 1 WHEN 'near' THEN -0.5 WHEN 'other' THEN -4 ELSE 0 END
           + CASE name_fit WHEN 'same' THEN 0.5 WHEN 'near' THEN -0.5 WHEN 'other' THEN -4
                           WHEN 'unknown' THEN if(ends_in_trade, -2, 0) ELSE 0 END
           + CASE place WHEN 'region' THEN 1 WHEN 'unknown' THEN -0.25 WHEN 'maybe' THEN -0.5
                        WHEN 'elsewhere' THEN -3.5 ELSE 0 END
           -- What the input itself shows.
           + CASE WHEN is_borne_out THEN 4 WHEN has_own_domain THEN -2.5
                  WHEN category_fit <> 'same' AND rec IN (FROM counters) THEN -5
                  WHEN category_fit = 'near' AND has_wide_domain THEN -4 ELSE 0 END
           + CASE WHEN is_carried AND 'other' NOT IN (category_fit, name_fit) AND place <> 'elsewhere' THEN 2
                  WHEN is_refused AND NOT is_whole AND NOT is_carried THEN -1.5 ELSE 0 END
       END::DOUBLE AS points
FROM signals;

-- The longest name wins, so that "Acme Express" is not taken for "Acme". Of two brands that a site
-- fits equally well it gets neither.
CREATE TEMP TABLE list_matches AS
WITH ranked AS (
    SELECT rec, list, brand_id, max((coalesce(letters, 0), on_domain, points, -coalesce(standing, 0))) AS merit,
           arg_max(entry, (coalesce(letters, 0), points, -coalesce(standing, 0), -entry)) AS entry,
           arg_max(key, (coalesce(letters, 0), points, key)) AS key, max(points) AS points
    FROM weighed_mentions WHERE points > 0 GROUP BY ALL
)
SELECT rec, list, unnest(top[1].found) FROM (
    SELECT rec, list, max({merit: merit, found: {brand_id: brand_id, entry: entry, key: key, points: points, letters: merit[1]}}, 2) AS top
    FROM ranked GROUP BY ALL)
WHERE len(top) = 1 OR top[1].merit > top[2].merit;

-- A brand of a later list is an earlier list's, if that has most of its sites by the same name.
CREATE TEMP TABLE matches AS
WITH sizes AS (
    SELECT list, brand_id, count(*) AS size FROM list_matches GROUP BY ALL
), same AS (
    SELECT list, brand_id, min((earlier, other_id, other_entry)) AS other
    FROM (SELECT one.list, one.brand_id, other.list AS earlier, other.brand_id AS other_id,
                 min(other.entry) AS other_entry, count(*) AS n
          FROM list_matches one JOIN list_matches other USING (rec)
          WHERE other.list < one.list AND other.letters >= one.letters GROUP BY ALL)
    JOIN sizes USING (list, brand_id) WHERE 2 * n >= size GROUP BY ALL
), chosen AS (
    SELECT rec, unnest(arg_min(
        {brand_id: coalesce(other[2], brand_id), entry: coalesce(other[3], entry), key: key, points: points},
        (-letters, list)))
    FROM list_matches LEFT JOIN same USING (list, brand_id) GROUP BY rec
)
SELECT rec, brand_id, entry, key, 1 / (1 + exp(-points)) AS chance FROM chosen;
