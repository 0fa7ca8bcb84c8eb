-- Made-up affiliations, no two alike. A few organisations have many of them, and most have few.
CREATE MACRO lot(n, salt, sides) AS (md5_number_lower(salt || n) % sides::UBIGINT)::BIGINT;
CREATE MACRO one_of(choices, n, salt) AS choices[1 + lot(n, salt, len(choices))];

CREATE MACRO syllable(n, salt) AS
    one_of(['b', 'br', 'd', 'f', 'g', 'h', 'k', 'l', 'm', 'n', 'p', 'r', 'st', 't', 'v', 'z'], n, salt)
    || one_of(['a', 'e', 'i', 'o', 'u', 'an', 'el', 'or', 'ü'], n, salt || 'v');
CREATE MACRO proper(n, salt) AS
    one_of(['Al', 'Bel', 'Cor', 'Dun', 'Es', 'Fal', 'Gor', 'Hal', 'Kir', 'Lom', 'Mar', 'Tor'], n, salt)
    || syllable(n, salt || 1) || syllable(n, salt || 2);
CREATE MACRO field(n, salt) AS one_of([
    'Physics', 'Chemistry', 'Biology', 'Mathematics', 'Computer Science', 'Surgery', 'Oncology',
    'Economics', 'Law', 'Nursing', 'Civil Engineering', 'Genetics', 'Radiology', 'Public Health',
    'Materials Science', 'Neurology', 'Ecology', 'Statistics', 'Pharmacy', 'Linguistics'], n, salt);

CREATE TABLE affiliations AS
WITH organisations AS (
    SELECT organisation, proper(organisation, 'name') AS name, proper(organisation // 3, 'town') AS town,
           one_of(['USA', 'China', 'Germany', 'Italy', 'Japan', 'India', 'Brazil', 'UK'], organisation, 'c') AS country
    FROM range(1 + $rows // 20) t(organisation)
), drawn AS (
    SELECT n, floor(($rows // 20) * (lot(n, 'o', 1000000) / 1000000) ** 3)::BIGINT AS organisation
    FROM range(2 * $rows) t(n)
), written AS (
    SELECT n, organisation, concat_ws(', ',
        if(lot(n, 'lab', 3) = 0, proper(n, 'lab') || ' Laboratory of ' || field(n, 'lab'), NULL),
        one_of(['Department of ', 'Dept. of ', 'School of ', 'Institute for '], n, 'unit') || field(n, 'f')
            || if(lot(n, 'two', 2) = 0, one_of([' and ', ' &amp; ', ' & '], n, 'and') || field(n, 'g'), ''),
        CASE organisation % 5
            WHEN 0 THEN name || ' Institute of Technology'
            WHEN 1 THEN name || ' General Hospital'
            WHEN 2 THEN name || one_of([' Systems Inc.', ' Research', ' Labs'], n, 'form')
            ELSE one_of(['University of ' || name, 'Univ. of ' || name, name || ' University'], n, 'form') END,
        if(lot(n, 'street', 3) = 0, 1 + lot(n, 'number', 200) || ' ' || proper(organisation, 'street') || ' Road', NULL),
        town || if(lot(n, 'code', 2) = 0, ' ' || 10000 + organisation % 80000 + lot(n, 'zip', 3), ''), country,
        if(lot(n, 'mail', 10) = 0, 'user' || n || '@' || strip_accents(lower(name)) || '.edu', NULL)) AS line
    FROM drawn JOIN organisations USING (organisation)
)
SELECT min(n) AS n, if(lot(n, 'commas', 10) = 0, replace(line, ',', ''), line) AS affiliation
FROM written GROUP BY affiliation ORDER BY min(n) LIMIT $rows;
