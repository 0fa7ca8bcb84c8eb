-- The cores and satellites of `spelling_blocks`, each with its ties to the others.

CREATE TEMP TABLE spelling_elements AS
SELECT block, rec, tie, coalesce(core, tie) AS element, core NOT NULL AS is_core
FROM (FROM blocks SEMI JOIN spelling_blocks USING (block)) LEFT JOIN cores USING (block, rec);

-- A link of many records counts as a tie of each to a few of them, so that it is never quadratic.
CREATE TEMP TABLE spelling_ties AS
WITH held AS MATERIALIZED (
    SELECT link, tie, element, chance FROM block_links JOIN spelling_elements USING (rec) WHERE chance NOT NULL
), chiefs AS (
    SELECT link, unnest(min({tie: tie, element: element, chance: chance}, $candidates)) AS chief FROM held GROUP BY link
), pairs AS (
    SELECT least(element, chief.element) AS one, greatest(element, chief.element) AS other,
           max((1000 * least(chance, chief.chance))::INTEGER) AS thousandths
    FROM held JOIN chiefs USING (link) WHERE element <> chief.element GROUP BY one, other, xor(tie, chief.tie)
)
SELECT unnest([one, other]) AS element, unnest([other, one]) AS other, count(*) AS number, sum(thousandths)::BIGINT AS thousandths
FROM pairs GROUP BY pairs.one, pairs.other;

WITH sized AS (
    SELECT block, element, count(*) AS size,
           bool_or(rec IN (SELECT rec FROM block_links WHERE chance NOT NULL AND NOT is_clique)) AS has_company_id
    FROM spelling_elements GROUP BY block, element
)
SELECT block, element, size, has_company_id, other, number, thousandths
FROM sized JOIN spelling_ties USING (element) ORDER BY block;
