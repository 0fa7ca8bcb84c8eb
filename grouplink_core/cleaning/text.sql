-- How names and plain text are cleaned.
SET VARIABLE legal_forms = $legal_forms;
SET VARIABLE leading_forms = '^(?:' || array_to_string($leading_forms, '|') || ') ';
SET VARIABLE placeholders = $placeholders;
SET VARIABLE no_names = '(?:' || array_to_string($placeholders || $missing_names, '|') || ')?';

CREATE OR REPLACE TEMP MACRO folded(cell) AS
    CASE WHEN strlen(cell) = length(cell) THEN lower(cell) ELSE fold(cell) END;

-- Apostrophes and a tight "&" join their neighbours: "Joe's" is "joes", and "H&M" is "hm".
CREATE OR REPLACE TEMP MACRO words(text) AS
    CASE WHEN regexp_full_match(text, '[\pL\pN\pM]+(?: [\pL\pN\pM]+)*') AND NOT contains(text, 'ʼ')
             THEN text
         ELSE trim(regexp_replace(
             regexp_replace(text, '[''’‘`ʼ]|\b&\b', '', 'g'), '[^\pL\pN\pM]+', ' ', 'g'))
    END;

CREATE OR REPLACE TEMP MACRO without_article(text) AS
    CASE WHEN starts_with(text, 'the ') THEN substr(text, 5) ELSE text END;

CREATE OR REPLACE TEMP MACRO without_leading_form(text) AS
    regexp_replace(replace(text, ' and ', ' '), getvariable('leading_forms'), '');

CREATE OR REPLACE TEMP MACRO without_closing_form(text) AS
    regexp_replace(text, getvariable('legal_forms'), '');

-- The name over the door: what follows "DBA", "T/A", a card processor's "SQ *" or a "(株)".
CREATE OR REPLACE TEMP MACRO trading_name(text) AS
    -- Finding the parts costs several times what this first look does.
    CASE WHEN NOT regexp_matches(text, '[*株有주]|d[./ ]?b[./ ]?a|t/a|ing as |ess as |o\.d\.n') THEN text ELSE regexp_replace(text,
    '^(?:(?:.*[ ,(])?(?:d[./ ]?b[./ ]?a|t/as?|trading as|doing business as|h\.o\.d\.n)[.:]? +|[a-z]{2,6} ?\* *|\( ?[株有주] ?\) *)([\pL\pN])',
    '\1') END;

-- What follows the first separator: a store number, a branch, a department or a legal form.
CREATE OR REPLACE TEMP MACRO branch_label(text) AS
    CASE WHEN regexp_matches(text, '[-–—@/#,(|:]')
         THEN regexp_extract(substr(text, 3), '(?: [-–—@/] |[#,(|]|: )(?s:.*)') WHEN text IS NOT NULL THEN '' END;

CREATE OR REPLACE TEMP MACRO branch_words(label) AS
    CASE WHEN label = '' THEN ''
         ELSE rtrim(regexp_replace(' ' || words(regexp_replace(label, '#\s*\d+', ' ', 'g')),
                                   getvariable('legal_forms'), ''))
    END;

CREATE OR REPLACE TEMP MACRO meant(text) AS
    CASE WHEN text <> '' AND NOT list_contains(getvariable('placeholders'), text) THEN text END;

CREATE OR REPLACE TEMP MACRO meant_name(text) AS
    CASE WHEN NOT regexp_full_match(text, getvariable('no_names')) THEN text END;

-- Whether any rule above may bear on a folded name. Most names need no more than this one look.
CREATE OR REPLACE TEMP MACRO needs_care(text) AS regexp_matches(text,
    '[^\pL\pN\pM ]|ʼ|^ | $|  | and |d ?b ?a | as |^the |' || getvariable('leading_forms') || '|'
    || getvariable('legal_forms') || '|^' || getvariable('no_names') || '$');

CREATE OR REPLACE TEMP MACRO plain_values(cell) AS
    list_sort(list_distinct(
        list_transform(string_split(folded(cell), ';'), lambda piece: meant(words(piece)))));
