-- A value as a cell of a sheet's XML.

-- XML has no room for most control characters. Excel spells them _xHHHH_, so text that already
-- reads like that is escaped first.
CREATE OR REPLACE TEMP MACRO xml_text(text) AS list_reduce(
    regexp_extract_all(text, '[\x00-\x08\x0B-\x1F\x{FFFE}\x{FFFF}]'),
    lambda spelt, control: replace(spelt, control, printf('_x%04X_', unicode(control))),
    replace(replace(replace(
        regexp_replace(text, '_(x[0-9A-Fa-f]{4})', '_x005F_\1', 'g'),
        '&', '&amp;'), '<', '&lt;'), '>', '&gt;')
);

CREATE OR REPLACE TEMP MACRO text_cell(text) AS CASE
    WHEN text IS NULL THEN '<c/>'
    ELSE '<c t="inlineStr"><is><t xml:space="preserve">' || xml_text(text) || '</t></is></c>'
END;

-- Excel keeps fifteen digits of a number.
CREATE OR REPLACE TEMP MACRO number_cell(number) AS CASE
    WHEN abs(number::DOUBLE) < 1e15 THEN '<c><v>' || number || '</v></c>'
    ELSE text_cell(number::VARCHAR)
END;
