-- Finds the numbers in each phone cell, and asks for the `head` of each to be read.

-- A spreadsheet's exponent form is a number only if it has kept all digits but one closing zero.
CREATE OR REPLACE TEMP MACRO written_out(cell) AS CASE
    WHEN strpos(cell, 'e') - 1 >= length(printf('%.0f', try_cast(cell AS DOUBLE)))
    THEN printf('%.0f', try_cast(cell AS DOUBLE)) END;

CREATE OR REPLACE TEMP MACRO keyed(cell) AS regexp_replace(
    translate(regexp_replace(cell, '^[a-z .:]+|[^a-z\d+]', '', 'g'),
              'abcdefghijklmnopqrstuvwxyz', '22233344455566677778889999'),
    -- A free number's word may be longer than the number.
    '^(\+?1?8(?:00|33|44|55|66|77|88)\d{7})\d+', '\1');

CREATE OR REPLACE TEMP MACRO in_figures(cell) AS CASE
    WHEN regexp_full_match(cell, ' *\d\.\d+e\+?\d\d? *') THEN written_out(trim(cell))
    -- Letters are dialled where the digits before them are too few for a number, or run into them.
    WHEN regexp_full_match(cell, '\D*(?:(?:\d\W*){3,6}|(?:\d\W*){6,8}\d[.-]?|1\W*8(?:\d\W*){5})(?:[a-z][ .-]?){2}(?:[a-z\d][ .-]?)*\W*')
         AND NOT regexp_matches(cell, '\d *ext\W*\d') THEN keyed(cell)
    ELSE cell END;

-- A number ends at a label, an extension or a spreadsheet's ".0". A slash or a comma ends it only
-- once it is whole: "089 / 123456" is one number.
CREATE OR REPLACE TEMP MACRO numbers_in_cell(cell) AS regexp_extract_all(cell,
    '(?:\+[ (]*)?(?:(?:\d[ ().-]*){1,6}[/,] *)?\d(?:[ ()\[\]_*\tー-]*\d|[ )]*\. ?\d[ .]?\d){3,}');

CREATE TEMP TABLE dialled AS
WITH lowered AS (
    SELECT rec, attribute, country, cell, folded(cell) AS text
    FROM dominant_cells WHERE kind = 'phone' AND cell <> ''
), found AS (
    SELECT *, numbers_in_cell(in_figures(text)) AS pieces FROM lowered
), pieces AS (
    SELECT rec, attribute, country, unnest(if(len(pieces) > 0, pieces, [cell])) AS piece,
           coalesce(len(pieces) > 0, false) AS is_number
    FROM found
), digits AS (
    SELECT *, if(is_number, digits_of(piece), '') AS digits, starts_with(piece, '+') AS is_abroad,
           -- A short number's country code would leave too little of it in the head.
           least(strlen(digits) - if(is_abroad AND strlen(digits) < 10, 7, 4), $tail) AS kept
    FROM pieces WHERE is_number OR ltrim(piece) <> ''
)
SELECT rec, attribute, region, piece, right(digits, greatest(kept, 0)) AS tail,
       if(is_abroad, '+', '') || left(digits, strlen(digits) - strlen(tail)) AS head
FROM digits LEFT JOIN countries USING (country);
