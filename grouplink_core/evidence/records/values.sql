-- The usable values of each site, and those of them that two sites hold.

-- split_part() would make a list of all the words.
CREATE OR REPLACE TEMP MACRO first_word(name) AS
    CASE WHEN contains(name, ' ') THEN left(name, strpos(name, ' ') - 1) ELSE name END;

-- A name's first word, or its first two characters where each is a word.
CREATE OR REPLACE TEMP MACRO head_of(name) AS
    CASE WHEN name LIKE '_ %' THEN left(name, 3) ELSE first_word(name) END;

-- By value.
CREATE OR REPLACE TEMP VIEW site_values AS
SELECT coalesce(lead, rec) AS rec, attribute, kind, value, host
FROM cleaned_values LEFT JOIN copies USING (rec) WHERE discarded IS NULL;

-- By value.
CREATE TEMP TABLE held AS
WITH compared AS NOT MATERIALIZED (
    -- Our method weighs domains apart, and one address with one name is one site.
    FROM site_values WHERE $paper OR kind <> 'domain' AND (kind <> 'address' OR NOT $chains)
), repeated AS (
    SELECT hash(value) AS hashed FROM compared GROUP BY hashed HAVING count(*) > 1
), once AS (
    SELECT rec, kind, value, min(attribute) AS attribute
    FROM compared SEMI JOIN repeated ON hash(value) = hashed GROUP BY rec, kind, value
    QUALIFY count(*) OVER (PARTITION BY kind, value) > 1
)
SELECT once.*, key_of_value(kind, value) AS value_key, name, stem, common
FROM once JOIN cleaned_records USING (rec);
