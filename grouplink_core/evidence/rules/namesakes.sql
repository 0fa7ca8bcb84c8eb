-- Names that repeat, for the chains that have no domain to speak for them. A record on a shared
-- domain that mostly has other names is taken already: its name is a place or a coincidence.
CREATE TEMP TABLE namesakes AS
WITH repeated AS (
    SELECT hash(joined) AS name_key FROM listings WHERE joined IS NOT NULL GROUP BY ALL
    HAVING count(*) > 1
), main_site AS (
    SELECT rec, first(label ORDER BY users DESC, label) AS label, max(users) AS users
    FROM trusted_sites SEMI JOIN repeated USING (name_key) GROUP BY ALL
), sited AS (
    SELECT rec, joined AS brand, stem, place, trade, label, users
    FROM listings SEMI JOIN repeated ON name_key = hash(joined) LEFT JOIN main_site USING (rec)
), on_label AS (
    SELECT brand, label, count(*) AS on_label FROM sited WHERE label IS NOT NULL GROUP BY ALL
)
SELECT *, label IS NULL OR on_label * 2 > users OR on_label >= $many AS free
FROM sited LEFT JOIN on_label USING (brand, label);

CREATE TEMP TABLE repeated_names AS
WITH trades AS (
    SELECT brand, max(n) AS same_trade
    FROM (SELECT brand, trade, count(*) AS n FROM namesakes GROUP BY ALL) GROUP BY ALL
), counted AS (
    SELECT brand, count(*) AS n, count(label) AS sited, count(DISTINCT label) AS owners
    FROM namesakes GROUP BY ALL
)
FROM counted JOIN trades USING (brand);

CREATE TEMP TABLE plain_brands (brand VARCHAR);
