-- The names that may be brands. A candidate is a whole name that recurs, or a prefix after which names
-- go different ways. A prefix may stand after trades, places and numbers. The carriers that have the
-- same words around it are one `child` of a prefix.

-- Whether a brand may begin with this span of a row of `names`. After a trade, one everyday word is
-- too many shops' name. After a place, any number of them are.
CREATE OR REPLACE TEMP MACRO may_open(start, stop, lead, far_lead, plain, everyday) AS
    start = 0 OR start = lead AND bit_count(~plain & tokens(start, stop)) > 1
    OR start IN (lead, far_lead) AND NOT covers(plain | everyday, start, stop);

-- How the input uses each span. Trades and towns turn up inside many names, and brands at the start.
-- Joined as written.
-- By key.
CREATE TEMP TABLE uses AS
WITH used AS (
    SELECT key, before, may_open(start, stop, lead, far_lead, plain, everyday) IS NOT TRUE AS is_inner
    FROM spans LEFT JOIN (FROM names WHERE far_lead > 0) USING (name_id)
)
SELECT key, count(*)::INT AS names, count_if(is_inner)::INT AS inner_uses,
       -- Behind one or two others it is a parent's name. Each bit stands for some of what comes before it.
       bit_count(bit_or(is_inner::BIGINT << (before % 61)::INT)) AS hosts, if(hosts < 4, hosts, inner_uses) AS inside
FROM used GROUP BY key HAVING names > 1;

-- The spans with which a brand may begin. Most are one site's alone, and are dropped first.
-- By name_id.
CREATE TEMP TABLE readings AS
WITH shared AS (
    SELECT *, bit_count(~plain & tokens(start, stop)) AS own_tokens
    FROM (FROM spans WHERE start = 0 AND key IN (SELECT key FROM uses)
                        OR name_id IN (SELECT name_id FROM names WHERE far_lead > 0 OR sites > 1))
    JOIN names USING (name_id) WHERE may_open(start, stop, lead, far_lead, plain, everyday)
)
SELECT name_id, key, start, stop, first, last, is_glued, sites,
       -- Names that go on with "of", "No.", "branch" or a town go different ways after it.
       hash(before, if(has_token(links | numberings | branches | (places & (~everyday | (joints >> 1))), stop), name_id, next)) AS child,
       start = 0 AND stop IN (stem_size, size) AS is_whole,
       -- No brand ends with "of", "No." or "branch".
       (stop <= stem_size OR lead >= stem_size) AND last > first AND NOT has_token(links | numberings | branches, stop - 1)
           -- Where each character is a token, one of its own is too little beside a place or a trade.
           AND (own_tokens <> 1 OR last - first >= 2 * (stop - start) OR stop - start = 1 OR start = 0 AND NOT has_token(places, 0))
           AND (own_tokens > 0 OR start = 0 AND (has_token(places, 0) OR NOT has_token(places, stop - 1)))
           -- A trade or a number is no brand by itself, unless a domain says so.
           AND (NOT covers(if(start = 0 AND stop > 1, sure_trades, trades) | links | numberings | branches | formats | numbers, start, stop)
                OR key IN (SELECT name_key(label) FROM (SELECT DISTINCT label FROM domain_carriers))) AS is_prefix,
       -- An everyday word that other names follow, with no place or number among them.
       has_token(plain | everyday, start) AND stop NOT IN (stem_size, size) AND (places | streets | numbers | branches) >> stop = 0 AS is_hopeless
FROM shared;

-- By key.
CREATE TEMP TABLE candidate_keys AS
SELECT key, sum(if(is_whole, sites, 0)) > 1 AS recurs,
       coalesce(min(if(is_prefix, child, NULL)) < max(if(is_prefix, child, NULL)), false)
           AND (sum(if(is_prefix AND NOT is_hopeless, sites, 0)) >= $rare * sum(if(is_prefix, sites, 0))) AS forks
FROM readings GROUP BY key HAVING recurs OR forks;

-- By name_id.
CREATE TEMP TABLE candidate_spans AS
SELECT xor(key, whole::UBIGINT) AS candidate, name_id, key, start, stop, first, last, is_glued, whole, child
FROM (SELECT *, unnest([if(is_whole AND recurs, true, NULL), if(is_prefix AND forks, false, NULL)]) AS whole
      FROM readings JOIN candidate_keys USING (key))
WHERE whole NOT NULL;

-- What each site adds to a mention in its name.
CREATE OR REPLACE TEMP MACRO on_sites(chosen) AS TABLE
SELECT mention.* EXCLUDE (rest, first, last, sectors), rec, stem_key, country, cell, territory, town, x, y, z, website, users, nation,
       incorporated, trade, numbered OR number_follows AS has_number, coalesce(recurring_stems.n, 1) AS namesakes,
       starts_with_place(text, own_place) AS at_place, own_place_follows(rest, own_place) AS placed,
       -- Where the site's own place is known, a place that is not its own is a name like any other.
       numbered OR number_follows OR branch_follows OR coalesce(placed, place_follows) AS labelled,
       if(placed, NULL, sectors) AS sectors, contains(label, replace(text, ' ', '')) AS spelled, fits
FROM listings JOIN mentions(chosen) mention USING (name_id)
LEFT JOIN recurring_stems USING (stem_key) LEFT JOIN main_websites USING (rec);

-- By rec.
CREATE TEMP TABLE name_carriers AS
SELECT key AS brand, * EXCLUDE (key, cell, fits)
       REPLACE (if(whole, rec::UBIGINT, child) AS child)
FROM on_sites('candidate_spans');

-- What holds for the names of the input as a whole.
CREATE TEMP TABLE naming AS
SELECT (SELECT count(*) FROM main_websites) / (SELECT listings FROM usual) AS with_websites,
       EXISTS (FROM site_values WHERE kind = 'phone') AS has_phones,
       (SELECT count_if(branches > 0) / (count(*) + 50) FROM names) AS labelling;
