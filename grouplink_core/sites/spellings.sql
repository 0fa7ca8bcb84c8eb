-- Under the preset `companies`, the rows of one spelling or of one company id are copies of a lead.

-- "B-0123" and "b0123" are one id, and so are "0123" and the 123 that a spreadsheet makes of it.
-- By rec.
CREATE TEMP TABLE spelt AS
WITH ids AS (
    SELECT rec, min((attribute, nullif(ltrim(replace(value, ' ', ''), '0'), '')))[2] AS id
    FROM cleaned_values WHERE discarded IS NULL AND list_contains($company_ids, attribute) GROUP BY rec
)
SELECT rec, record_id, name, id, replace(name, ' ', '') || coalesce(';' || common, '') AS spelling
FROM cleaned_records JOIN records USING (rec) LEFT JOIN ids USING (rec) WHERE coalesce(name, id) NOT NULL;

-- A row without an id takes the one that most rows of its spelling have.
-- By spelling.
CREATE TEMP TABLE companies AS
WITH counted AS (
    SELECT spelling, id, count(*) AS n FROM spelt WHERE id NOT NULL GROUP BY ALL
), usual AS (
    SELECT spelling, arg_min(id, (-n, id)) AS usual_id FROM counted GROUP BY spelling
)
SELECT rec, record_id, name, id IS NULL AS lacks_id, coalesce('#' || coalesce(id, usual_id), spelling) AS company
FROM spelt LEFT JOIN usual USING (spelling);

-- The lead has the id, if there is one, and the usual name.
-- By company.
INSERT INTO copies
WITH names AS (
    SELECT company, lacks_id, name, count(*) AS n, arg_min(rec, record_id) AS rec FROM companies GROUP BY ALL
), leads AS (
    SELECT company, arg_min(rec, (lacks_id, name IS NULL, -n, name)) AS lead FROM names GROUP BY company
)
SELECT rec, lead FROM companies JOIN leads USING (company) WHERE rec <> lead;
