-- The published rules: any value links the holders whose names agree.
INSERT INTO evidence
SELECT rec, attribute, kind, value, 'named',
       if(name_class IS NULL, NULL, hash(value_key, name_class, common))
FROM held
LEFT JOIN compared_names USING (rec, value_key)
LEFT JOIN name_classes USING (value_key, compared);

-- Clustering also compares records of one name, and holders of a value whose names begin alike.
INSERT INTO name_keys
SELECT rec, hash(replace(name, ' ', ''), common), NULL FROM cleaned_records WHERE name IS NOT NULL
UNION ALL
SELECT rec, hash(left(name, 4), value_key, common), value_key FROM held WHERE name IS NOT NULL;
