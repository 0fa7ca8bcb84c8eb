-- Settle the blocks that leave nothing to decide, and count the others of each kind.

CREATE TEMP TABLE open_blocks AS
SELECT block FROM cores GROUP BY block HAVING min(core) <> max(core)
UNION
SELECT block FROM satellites;

CREATE TEMP TABLE spelling_blocks AS
FROM open_blocks SEMI JOIN (FROM block_links WHERE chance NOT NULL) USING (block);

CREATE TEMP TABLE contested_blocks AS
FROM open_blocks SEMI JOIN cores USING (block) ANTI JOIN spelling_blocks USING (block);

-- A block that is one core.
INSERT INTO clusters (block, rec, cluster, role, similarity)
SELECT block, rec, core, 'core', 1
FROM cores ANTI JOIN open_blocks USING (block);

-- A block with no core for its satellites to join.
INSERT INTO clusters (block, rec, role)
SELECT block, rec, 'alone'
FROM satellites ANTI JOIN contested_blocks USING (block) ANTI JOIN spelling_blocks USING (block);

SELECT (SELECT count(*) FROM contested_blocks), (SELECT count(*) FROM spelling_blocks);
