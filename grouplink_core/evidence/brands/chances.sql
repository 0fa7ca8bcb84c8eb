-- Is this site the known brand that its name or its domain mentions?

-- Of the entries that fit one mention, the best is weighed. Of two brands that fit alike, neither is.
-- By rec.
CREATE TEMP TABLE brand_carriers AS
WITH merited AS (
    SELECT *, (on_domain OR NOT is_abroad, is_trusted, on_domain, coalesce(category_fit, 0), coalesce(name_fit, 0), support >= $some,
               region_fit, -standing, floor(log(4, 10 + shops))) AS merit
    FROM brand_mentions
    -- "Acme Inn" is not taken for "Acme".
    QUALIFY key IS NULL OR stop >= max(if(support >= $some AND NOT is_abroad, stop, 0)) OVER (PARTITION BY rec, start)
), best AS (
    FROM merited QUALIFY merit = max(merit) OVER (PARTITION BY rec, key, start)
), sole AS (
    FROM best WINDOW same AS (PARTITION BY rec, key, start)
    QUALIFY min(brand_id) OVER same = max(brand_id) OVER same OR is_trusted
)
SELECT * EXCLUDE (merit), key_of('known brand:' || brand_id) AS candidate,
       -- A cash machine or a counter is often listed under the name of the shop that it stands in.
       category_fit <> 1 AND bool_or(on_domain AND category_fit = 1) OVER (PARTITION BY rec) AS is_host
FROM sole
QUALIFY row_number() OVER (PARTITION BY rec, brand_id ORDER BY start, -stop, shops DESC, entry) = 1;

-- By candidate.
CREATE TEMP TABLE brand_chances AS
WITH described AS (
    SELECT *, start = 0 AND ends AS is_bare,
           -- "Lucky Deli" is anyone's name, so its trade speaks only for a large brand.
           name_fit = 1 AND (shops >= 300 OR is_trusted OR NOT is_everyday) AS is_vouched,
           NOT is_inside AND name_fit IS DISTINCT FROM -1 AND (NOT is_late OR is_vouched OR NOT is_everyday)
               AND (ends OR labelled OR own_words = 0 AND (is_vouched OR format_follows AND shops > 0)) IS TRUE AS is_clean,
           CASE WHEN is_trusted THEN 0 WHEN is_generic THEN 3
                WHEN shops > 0 AND standing = 1 AND contains(text, ' ') AND text < 'ぁ' THEN is_everyday::INT WHEN is_plain THEN 3
                WHEN is_everyday AND own_tokens = 1 OR strlen(text) < 4 THEN 2 ELSE is_everyday::INT END AS commonness
    FROM brand_carriers
), counted AS (
    SELECT candidate, count(*) AS n, count(key) AS named, count_if(is_clean) AS clean, count_if(is_bare) AS bare,
           count_if(on_domain) AS on_its_domain, count_if(category_fit = -1) AS misfiled
    FROM described WHERE on_domain OR NOT is_abroad GROUP BY candidate
), facts AS (
    SELECT *, CASE WHEN key IS NULL THEN 'known domain' WHEN commonness > 1 THEN 'known everyday brand' ELSE 'known brand' END AS question
    FROM described LEFT JOIN counted USING (candidate)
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
             AND NOT is_trusted THEN 'doubtful'
        -- Some registers file a whole chain under a trade that is not its main one.
        WHEN category_fit = -1 AND name_fit IS DISTINCT FROM 1 AND misfiled < greatest($several, $some * n) THEN 'stranger'
        -- Where others give the brand's domain, a domain of its own under that name is a namesake's.
        WHEN spelled AND on_its_domain > 1 AND website NOT IN (SELECT website FROM listed_domains) THEN 'elsewhere'
        WHEN commonness < 2 THEN NULL
        WHEN support < $some OR shops = 0 AND NOT is_home OR is_trade AND (standing > 1 OR shops = 0) THEN 'doubtful'
        -- A name that anyone might choose needs to stand alone, or a chain in the input to join.
        WHEN is_clean AND (shops > 0 OR is_bare OR has_number OR placed OR is_vouched) THEN NULL
        WHEN is_inside OR clean < greatest($several, $some * n) THEN 'doubtful' END AS refusal
    FROM facts
)
SELECT candidate, rec, rec::UBIGINT AS child, brand_id, entry, key, start, text, n, refusal,
       if(refusal IS NULL, question, NULL) AS question, signals, score,
       CASE WHEN refusal NOT NULL THEN 0
            -- A user's own list is obeyed.
            WHEN is_trusted AND is_inside IS NOT TRUE THEN greatest(chance, $sure) ELSE chance END::FLOAT AS chance
FROM weigh_brand('judged');
