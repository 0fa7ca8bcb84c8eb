-- How any text is cleaned. A macro repeats its argument, so give each a column and not another macro.
SET VARIABLE placeholders = $placeholders;

CREATE OR REPLACE TEMP MACRO folded(cell) AS
    CASE WHEN strlen(cell) = length(cell) THEN lower(cell) ELSE fold(cell) END;

-- Folding leaves no sign outside ASCII.
SET VARIABLE signs = '[^a-z0-9[:^ascii:] ]|  |^ | $';

-- Apostrophes and a tight "&" join their neighbours: "Joe's" is "joes", and "H&M" is "hm".
CREATE OR REPLACE TEMP MACRO without_signs(text) AS trim(regexp_replace(
    regexp_replace(text, '\.?[''`]|\b&\b', '', 'g'), '[^a-z0-9[:^ascii:]]+', ' ', 'g'));

CREATE OR REPLACE TEMP MACRO words(text) AS CASE WHEN regexp_matches(text, getvariable('signs')) THEN without_signs(text) ELSE text END;

CREATE OR REPLACE TEMP MACRO meant(text) AS
    CASE WHEN text <> '' AND NOT list_contains(getvariable('placeholders'), text) THEN text END;

CREATE OR REPLACE TEMP MACRO plain_values(cell) AS
    list_sort(list_distinct(
        list_transform(string_split(folded(cell), ';'), lambda piece: meant(words(piece)))));
