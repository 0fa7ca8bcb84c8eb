-- A site that the moves left on its own is no group, unless it stands for an earlier one.

CREATE OR REPLACE TEMP TABLE lone AS FROM moved ANTI JOIN heirs USING (key) WHERE is_lone;

DELETE FROM members WHERE rec IN (SELECT rec FROM lone);

DELETE FROM exported WHERE rec IN (SELECT rec FROM lone);

INSERT INTO named_sites SELECT rec, name FROM lone WHERE is_given;
