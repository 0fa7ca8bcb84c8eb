-- Every tie that was weighed on a record, and those that a setting makes. `overall` is the chance of
-- the tie's candidate, and `chance` is that of the tie on this record.
CREATE TEMP TABLE assumed AS
FROM (SELECT rec, stem_key AS tie, 'brand' AS kind, stem AS value FROM listings WHERE $equal_names
      UNION ALL
      SELECT rec, xor(name_key(words), territory), 'local brand', words
      FROM (SELECT *, array_to_string(string_split(name, ' ')[:$local_words], ' ') AS words
            FROM listings WHERE $local_words > 0))
WHERE tie IS NOT NULL QUALIFY count(*) OVER (PARTITION BY tie) > 1;

-- By rec.
CREATE TEMP TABLE weighed_ties AS
WITH carried AS (
    SELECT rec, coalesce(meant, brand) AS tie, arg_max(candidate, (chance, candidate)) AS candidate,
           max(if(outsider, least(chance, $rare), chance)) AS chance,
           bool_and(question = 'inner carrier') AS is_inner
    FROM name_carrier_chances LEFT JOIN (SELECT brand, rec, true AS outsider FROM outsiders) USING (brand, rec)
    LEFT JOIN initialisms USING (brand) GROUP BY rec, tie
), national AS (
    SELECT DISTINCT rec, tie, key_of(country) AS country FROM name_carriers JOIN national_names USING (candidate)
)
SELECT rec, xor(tie, coalesce(country, 0)) AS tie, candidate, $name_column AS attribute,
       if(starts_with(question, 'local'), 'local brand', 'brand') AS kind, text AS value,
       -- A record that only mentions a brand is no surer than the brand.
       if(is_inner, least(carried.chance, possible_names.chance), carried.chance) AS chance,
       possible_names.chance AS overall, NULL::UBIGINT AS value_key
FROM carried JOIN possible_names USING (candidate) ANTI JOIN assumed USING (rec, tie) LEFT JOIN national USING (rec, tie)
UNION ALL
SELECT rec, tie, NULL, $name_column, kind, value, 1, 1, NULL FROM assumed
UNION ALL
SELECT rec, xor(candidate, coalesce(country, 0)), candidate, attribute, if(is_label, 'brand', 'domain'), text,
       if(tenant OR (rec, domain) IN (SELECT (rec, value_key) FROM misplaced), 0, carrier.chance),
       if(tenant, 0, domain_chances.chance), domain
FROM domain_carrier_chances carrier JOIN domain_chances USING (candidate)
LEFT JOIN (SELECT *, true AS tenant FROM tenants) USING (rec, domain)
LEFT JOIN (SELECT rec, tie AS candidate, country FROM national) USING (rec, candidate)
UNION ALL
-- A `dominant` column is not weighed: the user has said that it links the names that agree.
SELECT rec, candidate, candidate, attribute, kind, value,
       if((rec, value_key) IN (SELECT (rec, value_key) FROM misplaced), 0, coalesce(chance, 1)), 1, value_key
FROM value_carriers LEFT JOIN phone_carrier_chances USING (candidate, rec);

-- The recurring names that were too unlikely to be weighed on each record.
-- By rec.
CREATE TEMP TABLE passed_over AS
SELECT rec, brand AS tie, candidate, text, chance
FROM (SELECT rec, brand, candidate FROM name_carriers) JOIN name_chances USING (candidate) WHERE whole AND chance < $possible;
