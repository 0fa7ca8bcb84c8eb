-- How a name is cleaned. The patterns are from name_patterns.py.
SET VARIABLE name_patterns = $patterns;
CREATE OR REPLACE TEMP MACRO name_pattern(key) AS getvariable('name_patterns')[key];

CREATE OR REPLACE TEMP MACRO undamaged(cell) AS
    CASE WHEN regexp_matches(cell, name_pattern('damage')) THEN repaired(cell) ELSE cell END;

CREATE OR REPLACE TEMP MACRO with_initials_joined(text, pattern) AS
    regexp_replace(text, name_pattern(pattern), '\1\2\3\4\5\6\7\8\9', 'g');

-- "www.acme.co.uk/bill" is "acme". A country's ending before a word is an abbreviation: "Com.de Bebidas".
CREATE OR REPLACE TEMP MACRO without_web_parts(text) AS regexp_replace(text,
    '\b(?:https?:/*(?:www\d?\.)?|www\d?\.)|(?:\b\.(?:(?:com?|org|net|gov|ac)\.[a-z]{2}|com|net|org|gov|edu|info|biz)\b|\b\.'
    || '(?:io|ai|tv|eu|us|ca|uk|ie|de|fr|es|it|nl|be|ch|at|se|dk|fi|pl|cz|ru|ua|jp|cn|br|mx|au|nz)(?:$|/\S*| ?[,*]))(?:/\S*)?',
    ' ', 'g');

-- What is in quotation marks is the name proper, and the kind of shop before it becomes a label.
CREATE OR REPLACE TEMP MACRO quoted_first(text) AS regexp_replace(text,
    '^([^"(,]*)"+([^"]{2,})"+ *($|[(,#-].*|no ?\d.*)', '\2 | \1 \3');

-- What follows the first separator: a store number, a branch, a department or a legal form.
CREATE OR REPLACE TEMP MACRO branch_label(text) AS regexp_extract(substr(text, 3), '(?: [-@/] |[#,(|]|: )(?s:.*)');

CREATE OR REPLACE TEMP MACRO spelt_evenly(text) AS with_initials_joined(replace(text, name_pattern('and'), ' '), 'spaced_initials');

-- Most names have no sign and are spelt evenly, which one search shows.
CREATE OR REPLACE TEMP MACRO is_uneven(text) AS
    regexp_matches(text, concat_ws('|', getvariable('signs'), name_pattern('and'), name_pattern('spaced_initials')));

-- A Romanian "S.C." is a legal form only with its other half. In "S.C. Johnson" it is two initials.
CREATE OR REPLACE TEMP MACRO without_forms(text) AS trim(regexp_replace(
    if(starts_with(text, 'sc ') AND regexp_matches(text, ' .+ (?:srl|sa)$'), substr(text, 4), text),
    name_pattern('legal_forms'), ' ', 'g'));

CREATE OR REPLACE TEMP MACRO is_missing(name) AS regexp_full_match(name, name_pattern('missing_name'));

-- Each row of a table that has the column `cell`, with that cell's columns of `cleaned_records`.
CREATE OR REPLACE TEMP MACRO cleaned_names(source) AS TABLE
WITH mended AS (
    SELECT *, undamaged(cell) AS text FROM query_table(source)
), lowered AS (
    SELECT * REPLACE (folded(text) AS text) FROM mended
), bare AS (
    SELECT * REPLACE (regexp_replace(text, name_pattern('asides'), ' ', 'g') AS text) FROM lowered
), sorted AS (
    SELECT *, CASE WHEN is_uneven(text)
                   THEN quoted_first(with_initials_joined(ltrim(without_web_parts(text)), 'dotted_initials')) END AS signed
    FROM bare
), labelled AS (
    SELECT *, branch_label(signed) AS label FROM sorted
), cut AS (
    SELECT * REPLACE (coalesce(spelt_evenly(without_signs(left(signed, length(signed) - length(label)))), text) AS text),
           CASE WHEN label <> '' THEN spelt_evenly(' ' || without_signs(regexp_replace(label, '#\s*\d+', ' ', 'g'))) END AS rest
    FROM labelled
), formless AS (
    SELECT * REPLACE (without_forms(text) AS text, without_forms(rest) AS rest),
           strlen(text) + coalesce(strlen(rest) - 1, 0) - if(starts_with(text, 'the '), 4, 0) AS whole_length
    FROM cut
), joined AS (
    SELECT * REPLACE (if(text = '', rest, text) AS text, if(text = '' OR rest = '', NULL, rest) AS rest),
           strlen(text) + coalesce(strlen(rest), 0) < whole_length AS incorporated
    FROM formless
), stemmed AS (
    SELECT *, CASE WHEN text <> '' AND NOT is_missing(text) THEN text END AS stem FROM joined
)
SELECT * EXCLUDE (text, signed, label, rest, whole_length), coalesce(stem || ' ' || rest, stem) AS name,
       CASE WHEN cell NOT NULL THEN coalesce(contains(label, '#'), false) END AS numbered
FROM stemmed;
