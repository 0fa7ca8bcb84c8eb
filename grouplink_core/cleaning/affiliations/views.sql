-- Shows the rest of the cleaning an organisation in place of each line, and the addresses inside it.
DROP VIEW IF EXISTS line_cells;
DROP VIEW IF EXISTS column_cells;
ALTER VIEW cells RENAME TO line_cells;

CREATE OR REPLACE TEMP VIEW cells AS
SELECT line_cells.* REPLACE (surest AS name) FROM line_cells LEFT JOIN surest_parts USING (rec);

CREATE OR REPLACE TEMP VIEW inline_cells AS
SELECT rec, getvariable('name_column') AS attribute, 'domain' AS kind, cell,
       coalesce(surest, '') AS name, NULL::VARCHAR AS country
FROM inline_addresses LEFT JOIN surest_parts USING (rec);
