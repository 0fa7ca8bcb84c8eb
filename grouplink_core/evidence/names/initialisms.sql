-- "NCP" is "National Car Parks", if both are so large that chance would not make them fit, and if
-- they are mostly in the same territories.
CREATE TEMP TABLE initialisms AS
WITH large AS MATERIALIZED (
    SELECT candidate, xor(candidate, whole::UBIGINT) AS brand, text, n FROM name_chances, usual
    WHERE chance >= $likely AND n >= greatest($many, listings // 2000)
), spelt_out AS (
    -- A word of two letters may be kept whole.
    SELECT text, unnest([initials(text), regexp_replace(text, '(\S)\S{2,} ?| ', '\1', 'g')]) AS letters FROM large
), meanings AS (
    -- The long name may itself be a part of a wider chain.
    SELECT letters, unnest(arg_max({meant: brand, other: candidate}, (n, candidate)))
    FROM spelt_out JOIN large widest ON starts_with(spelt_out.text || ' ', widest.text || ' ')
    WHERE length(letters) > 2 AND length(spelt_out.text) > 3 * length(letters) GROUP BY letters, spelt_out.text
), grounds AS (
    SELECT candidate, list(territory) AS territories FROM name_territories SEMI JOIN large USING (candidate) GROUP BY candidate
)
SELECT brand, min(meant) AS meant
FROM large JOIN meanings ON letters = text
LEFT JOIN grounds USING (candidate) LEFT JOIN (SELECT candidate AS other, territories AS others FROM grounds) USING (other)
WHERE territories IS NULL OR others IS NULL OR 2 * len(list_intersect(territories, others)) > least(len(territories), len(others))
GROUP BY brand HAVING min(meant) = max(meant);
