CREATE OR REPLACE TEMP TABLE fix_patterns AS
SELECT given[1]::INTEGER AS asker, given[2]::INTEGER AS scope, given[3] AS pattern
FROM unnest($patterns::JSON::VARCHAR[][]) AS patterns(given);

CREATE OR REPLACE TEMP TABLE asked_cells AS
SELECT record_id AS holder, generate_subscripts(cells, 1) AS scope, unnest(cells) AS cell
FROM (SELECT record_id, list_value(*COLUMNS('^cell')) AS cells FROM groups
      WHERE record_id IN (SELECT unnest($ids::JSON::VARCHAR[])));

FROM matches('asked_cells', 'fix_patterns') ORDER BY ALL;
