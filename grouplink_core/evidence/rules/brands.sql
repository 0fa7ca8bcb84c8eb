-- A candidate is a brand if most carriers that have a domain have one of the brand's own. A domain
-- that plainly belongs to another name is a wrong value or a personal address, and has no vote.
CREATE TEMP TABLE standings AS
SELECT brand, rec, place, trade, max(labels.users) AS users, bool_or(labels.belongs) AS belongs,
       bool_or((brand, votes.label) IN (SELECT (brand, label) FROM kin)) AS is_kin,
       bool_or(NOT votes.fits AND (foreign_site AND NOT labels.belongs
                                   OR NOT $chains AND votes.whole AND homes.fits)) AS abstains
FROM votes JOIN labels USING (brand, label) JOIN homes USING (brand)
GROUP BY ALL;

CREATE TEMP TABLE brand_places AS
SELECT brand, place, count(*) FILTER (is_kin) AS own, count(*) FILTER (is_kin OR NOT abstains) AS cast_
FROM standings GROUP BY ALL;

-- The half vote keeps two carriers that agree from outweighing a third that does not. A brand holds
-- everywhere if it has most of the locations heard from; otherwise only where it is present.
CREATE TEMP TABLE brands AS
SELECT brand, sum(own) AS strength,
       count(*) FILTER (own > 0) >= $most * (count(*) FILTER (cast_ > 0) + 0.5) AS everywhere,
       brand IN (SELECT brand FROM labels SEMI JOIN kin USING (brand, label) WHERE spelled) AS spelled
FROM brand_places GROUP BY brand
HAVING sum(own) >= $most * (sum(cast_) + if($chains, 0.5, 0));

CREATE TEMP TABLE branded_records AS
WITH brand_trades AS (
    SELECT DISTINCT brand, trade FROM standings WHERE is_kin
), with_a_rival AS (
    SELECT brand, rec FROM carriers JOIN phone_owners USING (rec)
    SEMI JOIN (FROM labels ANTI JOIN kin USING (brand, label) WHERE belongs) USING (brand, label)
), placed AS (
    SELECT brand, rec, whole, strength, spelled, is_kin, belongs, abstains, users,
           coalesce(own > 0, false) AS at_home,
           at_home OR everywhere AND coalesce(cast_, 0) < 2 AS in_reach,
           trade = 0 OR (brand, trade) IN (SELECT (brand, trade) FROM brand_trades) AS in_trade
    FROM carriers JOIN brands USING (brand)
    LEFT JOIN standings USING (brand, rec, place, trade) LEFT JOIN brand_places USING (brand, place)
)
SELECT rec, brand, coalesce(is_kin, false) AS is_kin, strength FROM placed
WHERE CASE WHEN is_kin THEN true
           -- It has no domain, and may share a phone with a namesake that has one of its own.
           WHEN is_kin IS NULL AND (brand, rec) IN (SELECT (brand, rec) FROM with_a_rival) THEN false
           WHEN is_kin IS NULL THEN in_reach AND (whole OR in_trade AND (spelled OR strength >= $many))
           -- Its domain is somebody else's.
           WHEN abstains THEN whole OR in_trade AND spelled AND strength >= $many
           WHEN NOT $chains THEN spelled
           -- A franchisee with a site of its own, among many stores of exactly its name.
           WHEN belongs THEN whole AND at_home AND strength >= $many AND users = 1
           -- The name and a domain of many names disagree, and the larger wins.
           ELSE whole AND in_reach AND strength > users
      END
QUALIFY row_number() OVER (PARTITION BY rec ORDER BY is_kin DESC NULLS LAST, length(brand), brand) = 1;

INSERT INTO claims SELECT rec, brand, NULL, NULL FROM branded_records;

-- A record never keeps both its brand and another business's domain, so it cannot bridge them.
INSERT INTO rejected
SELECT rec, value_key, 'suspect'
FROM branded_records JOIN votes USING (rec, brand) JOIN labels USING (brand, label)
ANTI JOIN kin USING (brand, label)
WHERE strength > 1 AND votes.users > 1 AND NOT belongs AND NOT votes.fits AND (foreign_site OR NOT is_kin);
