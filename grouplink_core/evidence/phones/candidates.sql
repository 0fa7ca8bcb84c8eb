-- A phone, or another such value, is a candidate for each class of its holders whose names agree.
-- By value_key.
CREATE TEMP TABLE value_carriers AS
SELECT xor(value_key, key_of(name_class)) AS candidate, rec, attribute, kind, value, value_key, compared
FROM held JOIN compared_names USING (rec, value_key) JOIN name_classes USING (value_key, compared)
QUALIFY count(*) OVER (PARTITION BY candidate) > 1;
