-- The elements of `contested_blocks` and their signatures, in batches of whole blocks.

CREATE TEMP TABLE contested_links AS
SELECT rec, link, value, is_clique OR vouches AS names_agree
FROM block_links SEMI JOIN contested_blocks USING (block);

CREATE TEMP TABLE element_records AS
WITH linked AS (
    -- A record has a link once, so the sum of hashes stands for its set of links.
    SELECT rec, sum(hash(link, value)) AS links, bool_and(names_agree) AS only_cliques
    FROM contested_links
    GROUP BY rec
),
described AS (
    SELECT
        blocks.block, rec, tie, core, links,
        -- Names are compared only across a name key, and by their start, to bound the cost.
        CASE WHEN NOT only_cliques THEN nullif(trim(left(name, 100)), '') END AS name,
        list_sort(list_distinct(traits)) AS traits
    FROM blocks
    JOIN linked USING (rec)
    LEFT JOIN cores USING (rec)
)
SELECT block, rec, core AS element, true AS is_core, name, traits
FROM described
WHERE core IS NOT NULL
UNION ALL
SELECT block, rec, min(tie) OVER (PARTITION BY block, links, name, traits), false, name, traits
FROM described
WHERE core IS NULL;

CREATE TEMP TABLE elements AS
WITH named AS (
    SELECT block, element, is_core, name, count(*) AS records
    FROM element_records
    GROUP BY ALL
),
counted AS (
    SELECT
        block, element, is_core, sum(records)::BIGINT AS size,
        arg_min(name, (-records, name), 3) FILTER (name IS NOT NULL) AS names
    FROM named
    GROUP BY ALL
)
-- The running count includes a block's every row, so no block straddles two batches.
SELECT *, count(*) OVER (ORDER BY block) // $batch_size AS batch
FROM counted;

CREATE TEMP TABLE signatures AS
WITH holdings AS (
    SELECT block, element, is_core, rec, link, value, names_agree
    FROM contested_links JOIN element_records USING (rec)
),
traits AS (
    SELECT block, element, is_core, unnest(traits) AS trait
    FROM element_records
),
held AS (
    -- A link that is neither a clique nor a bare name key says nothing of how rare the name is.
    SELECT
        block, element, is_core, 0 AS part, link AS key, count(DISTINCT rec) AS records,
        bool_or(names_agree)::UBIGINT AS detail, bool_or(names_agree OR value IS NULL) AS telling
    FROM holdings
    GROUP BY block, element, is_core, link
    UNION ALL
    SELECT block, element, is_core, 1, value, count(DISTINCT rec), 0::UBIGINT, true
    FROM holdings
    WHERE value IS NOT NULL
    GROUP BY block, element, is_core, value
    UNION ALL
    SELECT block, element, is_core, 2, key_of(trait), count(*),
        key_of(split_part(trait, ':', 1)), true
    FROM traits
    GROUP BY block, element, is_core, trait
),
-- What only one element holds can never be shared, and is most of what a large core holds.
shared AS (
    SELECT block, part, key, count(*) FILTER (is_core) AS cores
    FROM held
    GROUP BY ALL
    HAVING count(*) > 1
)
SELECT
    batch, element, part, key, records, detail,
    telling AND cores = 1 AND NOT held.is_core AS is_distinct
FROM held
JOIN shared USING (block, part, key)
JOIN elements USING (block, element);
