-- Is this site the known brand that its name or its domain mentions?

-- Of the entries that fit one mention, the best is weighed. Of two brands that fit alike, neither is.
-- By rec.
CREATE TEMP TABLE brand_carriers AS
WITH merited AS MATERIALIZED (
    SELECT rec, start, stop, brand_id, is_trusted, support >= $some AND NOT is_abroad AS is_here, on_domain AND category_fit = 1 AS is_counter,
           [(on_domain OR NOT is_abroad)::INT, is_trusted::INT, on_domain::INT, coalesce(category_fit, 0), coalesce(name_fit, 0),
            (support >= $some)::INT, region_fit, -coalesce(standing, 0), floor(log(4, 10 + shops))::INT] AS merit
    FROM brand_mentions
), best AS (
    -- "Acme Inn" is not taken for "Acme".
    SELECT rec, start, max((is_here, stop, merit, brand_id, is_trusted), 2) AS top, bool_or(is_counter) AS has_counter
    FROM merited GROUP BY rec, start
), chosen AS (
    SELECT rec, top[1][4] AS brand_id, unnest(min({start: start, stop: top[1][2], is_trusted: top[1][5]}))
    FROM best WHERE len(top) = 1 OR top[1][5] OR top[1][2] <> top[2][2] OR top[1][3] <> top[2][3] GROUP BY rec, top[1][4]
)
SELECT mention.*, key_of('known brand:' || mention.brand_id) AS candidate,
       -- A cash machine or a counter is often listed under the name of the shop that it stands in.
       category_fit <> 1 AND mention.rec IN (SELECT rec FROM best WHERE has_counter) AS is_host
FROM brand_mentions mention SEMI JOIN chosen
    ON mention.rec = chosen.rec AND mention.brand_id = chosen.brand_id AND mention.is_trusted = chosen.is_trusted
   AND mention.start IS NOT DISTINCT FROM chosen.start AND mention.stop IS NOT DISTINCT FROM chosen.stop;

-- For each brand, the sites that plainly have another brand of its trade.
CREATE TEMP TABLE brand_peers AS
WITH plainly AS MATERIALIZED (
    SELECT candidate, own_sectors, count_if(start = 0 AND (ends OR labelled) AND NOT is_abroad AND (shops >= 300 OR NOT is_everyday)) AS n
    FROM brand_carriers GROUP BY ALL
), trades AS (
    SELECT own_sectors AS theirs, sum(n) AS sites FROM plainly GROUP BY own_sectors
)
SELECT candidate, own_sectors, coalesce(sum(sites) - any_value(n), 0) AS peers
FROM plainly LEFT JOIN trades ON theirs & own_sectors > 0 GROUP BY candidate, own_sectors;

-- By candidate.
CREATE TEMP TABLE brand_chances AS
WITH described AS (
    SELECT *, start = 0 AND ends AS is_bare, spelled AND website NOT IN (SELECT website FROM listed_domains) AS has_other_website,
           -- "Lucky Deli" is anyone's name, so its trade speaks only for a large brand.
           shops >= 300 OR is_trusted OR NOT is_everyday AS is_large_or_rare, coalesce(name_fit = 1 AND is_large_or_rare, false) AS is_vouched,
           NOT is_inside AND name_fit IS DISTINCT FROM -1 AND (NOT is_late OR is_vouched OR NOT is_everyday)
               AND (ends OR labelled AND (own_words = 0 OR is_large_or_rare) OR own_words = 0 AND (is_vouched OR format_follows AND shops > 0)) IS TRUE AS is_clean,
           CASE WHEN is_trusted THEN 0 WHEN is_generic THEN 3
                WHEN shops > 0 AND standing = 1 AND contains(text, ' ') AND text < 'ぁ' THEN is_everyday::INT WHEN is_plain THEN 3
                WHEN is_everyday AND own_tokens = 1 OR strlen(text) < 4 + 2 * contains(text, ' ')::INT
                     OR shops = 0 AND length(text) < 4 THEN 2 ELSE is_everyday::INT END AS commonness
    FROM brand_carriers
), counted AS (
    SELECT candidate, count(*) AS n, count_if(is_clean) AS clean, count_if(is_bare) AS bare,
           count_if(on_domain) AS on_its_domain, count_if(category_fit = -1) AS misfiled
    FROM described WHERE on_domain OR NOT is_abroad GROUP BY candidate
), facts AS (
    SELECT *, CASE WHEN key IS NULL THEN 'known domain' WHEN commonness > 1 THEN 'known everyday brand' ELSE 'known brand' END AS question
    FROM described LEFT JOIN counted USING (candidate) LEFT JOIN brand_peers USING (candidate, own_sectors), usual
), judged AS (
    -- These are firm. As signals among the others, they would be outvoted.
    SELECT *, CASE
        WHEN region_fit = -2 THEN 'elsewhere'
        WHEN on_domain THEN NULL
        WHEN is_abroad OR is_host THEN 'stranger'
        WHEN cuts_phrase AND is_everyday AND stop - start = 1 THEN 'stranger'
        -- Among the many branches of a rare name, what reads as a trade is more often a place.
        WHEN name_fit = -1 AND category_fit IS DISTINCT FROM 1 AND (is_everyday OR clean < $many) THEN 'stranger'
        WHEN input_fit = -1 AND 1 NOT IN (coalesce(name_fit, 0), coalesce(category_fit, 0)) AND (commonness > 1 OR shops < 300)
             AND NOT is_trusted AND bare < $many THEN 'doubtful'
        -- Some registers file a whole chain under a trade that is not its main one.
        WHEN category_fit = -1 AND name_fit IS DISTINCT FROM 1 AND misfiled < greatest($several, $some * n) THEN 'stranger'
        -- Where others give the brand's domain, a domain of its own under that name is a namesake's.
        WHEN has_other_website AND on_its_domain > 1 THEN 'elsewhere'
        -- A longer name is a name of its own if it has its own domain, or recurs and never stands bare.
        WHEN key NOT NULL AND NOT (is_trusted OR is_bare OR is_vouched)
             AND (clean = 0 AND namesakes > 1 OR has_other_website AND website <> key_of('label:' || replace(text, ' ', ''))) THEN 'doubtful'
        WHEN is_trusted THEN NULL
        WHEN is_generic AND clean < $several THEN 'doubtful'
        -- "Olga Coffee Shop" and "Auto Body Shop" only say what they are.
        WHEN is_trade AND NOT is_vouched AND (start > 0 OR shops < 300 AND key IN (SELECT key FROM phrases WHERE names_a_trade)) THEN 'doubtful'
        WHEN is_inside AND is_everyday AND clean = 0 THEN 'doubtful'
        -- Nothing else in the input is from the brand's countries, or from its trade.
        WHEN support < $rare AND NOT is_bare THEN 'doubtful'
        WHEN peers < listings // 500 AND 100 * n < listings AND (commonness > 1 OR strlen(text) < 5)
             AND 1 NOT IN (coalesce(name_fit, 0), coalesce(category_fit, 0)) THEN 'doubtful'
        WHEN commonness < 2 THEN NULL
        WHEN shops = 0 AND key IN (SELECT key FROM phrases WHERE is_generic) THEN 'doubtful'
        WHEN support < $some OR shops = 0 AND NOT is_home OR is_trade AND (standing > 1 OR shops = 0) THEN 'doubtful'
        -- A name that anyone might choose needs to stand alone, or a chain in the input to join.
        WHEN is_clean AND (shops > 0 OR is_bare OR has_number OR placed OR is_vouched) THEN NULL
        WHEN is_inside OR shops = 0 AND own_words > 0 OR clean < greatest($several, $some * n) THEN 'doubtful' END AS refusal
    FROM facts
)
SELECT candidate, rec, rec::UBIGINT AS child, brand_id, entry, key, start, text, n, refusal,
       if(refusal IS NULL, question, NULL) AS question, signals, score,
       CASE WHEN refusal NOT NULL THEN 0
            -- A user's own list is obeyed.
            WHEN is_trusted AND is_inside IS NOT TRUE THEN greatest(chance, $sure) ELSE chance END::FLOAT AS chance
FROM weigh_brand('judged');
