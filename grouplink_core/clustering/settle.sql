-- Settle the blocks that leave nothing to decide, and count the others.

CREATE TEMP TABLE contested_blocks AS
SELECT block
FROM cores
GROUP BY block
HAVING min(core) <> max(core) OR block IN (SELECT block FROM satellites);

-- A block that is one core.
INSERT INTO clusters (block, rec, cluster, role, similarity)
SELECT block, rec, core, 'core', 1
FROM cores ANTI JOIN contested_blocks USING (block);

-- A block with no core for its satellites to join.
INSERT INTO clusters (block, rec, role)
SELECT block, rec, 'alone'
FROM satellites ANTI JOIN contested_blocks USING (block);

SELECT count(*) FROM contested_blocks;
