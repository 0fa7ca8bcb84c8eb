-- One batch of `distinct_pieces` as tokens. A token keeps the punctuation and spaces after it.
WITH batch AS (
    SELECT rowid AS piece, starts_with(text, ';;') AS opens_line, ltrim(text, ';( ') AS text
    FROM distinct_pieces WHERE rowid >= $first AND rowid < $end
), spaced AS (
    -- Chinese, Japanese and Korean write a head with no space around it.
    SELECT * REPLACE (CASE WHEN strlen(text) = length(text) THEN text ELSE regexp_replace(
        regexp_replace(text, '[¹²³⁰-⁹ᵃ-ᶻ]', ' ', 'g'),
        '大学院|大学|大學|科学院|学院|学部|学科|研究[所院科室]|实验室|病院|医院|醫院|中心|センター|国立'
        || '|株式会社|有限公司|대학교|대학원|대학|병원|연구[소원]|학과|학부|센터|주식회사',
        chr(8203) || '\0' || chr(8203), 'g') END AS text)
    FROM batch
), unmarked AS (
    -- Footnote marks: "1Department", "a Department", "University of Oslo2". "3Com" has none.
    SELECT * REPLACE (CASE WHEN regexp_matches(text, '^[^A-Z]|[a-z]\d\d?\W*$|\d[A-Z][a-z]') THEN regexp_replace(
        regexp_replace(text,
            '^[^\pL\pN]*(?:(?:\d\d?|[a-df-h])[.)]?(\p{Lu}\p{Ll}{3}\p{Ll}+|Dept|Univ)'
            || '|e(\p{Lu}\p{Ll}{8})|[a-h][.)]? +(\p{Lu})|\d\d?[.)]? +(\p{Lu}\S*$))', '\1\2\3\4'),
        '( \S*[a-z]{2})\d\d?\W*$|( )\d\d?([A-Z][a-z]{5})', '\1\2\3', 'g') ELSE text END AS text)
    FROM spaced
)
SELECT piece, opens_line,
       -- In a long text of capitals, they mark no acronym.
       NOT regexp_matches(text, '\p{Ll}') AND (length(text) > 15 OR regexp_matches(text, ' OF |UNIV'))
           AS shouted,
       -- No affiliation goes on for this long without a comma.
       regexp_extract_all(left(text, 500),
           '(?:\p{Lu}\.(?: ?\p{Lu}\.)+(?:\p{Lu}\b)?|\p{Lu}\.\p{Lu}\b'  -- M.I.T.
           || '|\p{Lu}{1,2} ?& ?\p{Lu}\b'                               -- A & M
           || '|(?i:d|l|dell|all)[''’‘]'
           || '|[\pL\pN\pM]+(?:[''’‘`´][\pL\pM]+)?|[&+/–—]|--+|- )'
           || '(?:-\b|[^\pL\pN\pM&+/–—-])*') AS tokens
FROM unmarked;
