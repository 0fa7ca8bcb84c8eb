-- Two ties of a record go together if most of the smaller has both. If not, the record would
-- be a bridge between two businesses, and keeps the likelier tie. Bridges grow with a chain's size,
-- so no k would stop them.
CREATE TEMP TABLE likely AS
WITH passed AS (FROM ties WHERE chance >= $likely)
SELECT rec, tie, chance, size, kind = 'local brand' AS is_local,
       if(kind IN ('brand', 'local brand'), if(value_key IS NULL, 'name', 'label'), kind) AS sort
FROM passed JOIN (SELECT tie, count(*) AS size FROM passed GROUP BY tie HAVING size > 1) USING (tie);

CREATE TEMP TABLE overruled AS
WITH both_held AS MATERIALIZED (
    SELECT rec, one.tie, other.tie AS other, one.sort, other.sort AS other_sort, one.size, other.size AS other_size,
           -- A name in one territory only stands in for a name that does not hold everywhere.
           CASE WHEN one.sort = other.sort AND one.is_local <> other.is_local THEN one.is_local
                ELSE (one.chance, one.size, one.tie) < (other.chance, other.size, other.tie) END AS weaker
    FROM likely one JOIN likely other USING (rec) WHERE one.tie <> other.tie
), with_a_domain AS (
    -- Of the carriers of a name or a phone, only those that give a domain can speak for one or against it.
    SELECT tie, count(DISTINCT rec) AS able FROM both_held
    WHERE sort IN ('name', 'known brand', 'phone') AND other_sort = 'domain' GROUP BY tie
), shares AS MATERIALIZED (
    SELECT tie, other, count(*) AS n, any_value(size) AS size, any_value(other_size) AS other_size,
           any_value(sort) AS sort, any_value(other_sort) AS other_sort
    FROM both_held GROUP BY tie, other
), contradicting AS MATERIALIZED (
    SELECT shares.tie, other FROM shares
    LEFT JOIN with_a_domain own ON own.tie = shares.tie LEFT JOIN with_a_domain others ON others.tie = other
    WHERE 2 * n <= least(if(other_sort = 'domain', coalesce(own.able, size), size),
                         if(sort = 'domain', coalesce(others.able, other_size), other_size))
       -- Too few to hold a core together, they would only be cut out of both.
       OR n <= $k AND n < least(size, other_size)
), homeless AS (
    -- No domain goes with such a name, and it is small or most of its carriers have one. It is
    -- likely a mall's or a road's, and yields to a domain.
    SELECT tie FROM with_a_domain SEMI JOIN (SELECT tie, size FROM shares WHERE sort <> 'known brand') sized
        ON sized.tie = with_a_domain.tie AND (able >= $most * size OR size < $many)
    ANTI JOIN (FROM shares ANTI JOIN contradicting USING (tie, other) WHERE other_sort = 'domain') USING (tie)
), inside AS MATERIALIZED (
    SELECT tie, other FROM shares WHERE 2 * n > size AND size < other_size
), torn AS (
    -- A small tie within two that contradict each other would join them again.
    SELECT one.tie FROM inside one JOIN inside two USING (tie)
    SEMI JOIN contradicting ON contradicting.tie = one.other AND contradicting.other = two.other
)
SELECT rec, tie FROM both_held SEMI JOIN contradicting USING (tie, other)
WHERE CASE WHEN other_sort = 'domain' AND tie IN (FROM homeless) THEN true
           WHEN sort = 'domain' AND other IN (FROM homeless) THEN false ELSE weaker END
UNION
SELECT rec, tie FROM both_held SEMI JOIN torn USING (tie);

-- A name adds nothing where all its carriers have a wider one: "Acme Express" within "Acme".
CREATE TEMP TABLE kept AS
WITH standing AS MATERIALIZED (
    SELECT rec, tie, chance, sort, count(*) OVER (PARTITION BY tie) AS size
    FROM likely ANTI JOIN overruled USING (rec, tie) QUALIFY size > 1
), implied AS MATERIALIZED (
    SELECT one.tie, other.tie AS wider, one.sort = 'name' AND other.sort = 'name' AND one.size >= $most * other.size AS names_most
    FROM (FROM standing WHERE sort IN ('name', 'label')) one
    JOIN (FROM standing WHERE sort IN ('name', 'known brand')) other USING (rec)
    WHERE other.sort = 'known brand' OR (one.size, one.sort, one.tie) < (other.size, other.sort, other.tie)
    GROUP BY one.tie, other.tie, one.size, names_most HAVING count(*) = one.size
)
SELECT rec, tie, implied.tie IS NOT NULL AS implied, spells
FROM standing LEFT JOIN (SELECT tie, min(wider) FILTER (names_most) AS spells FROM implied GROUP BY tie) implied USING (tie);
