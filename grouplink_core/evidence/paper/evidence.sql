-- The published rules: any value links the holders whose names agree.
INSERT INTO evidence (rec, attribute, kind, value, verdict, clique)
SELECT rec, attribute, kind, value, 'named',
       xor(value_key, key_of(name_class || ';' || coalesce(common, '')))
FROM held
LEFT JOIN compared_names USING (rec, value_key)
LEFT JOIN name_classes USING (value_key, compared);

-- Clustering also compares records of one name, and holders of a value whose names begin alike.
INSERT INTO name_keys
SELECT rec, key_of(concat_ws(';', replace(name, ' ', ''), common)), NULL
FROM cleaned_records ANTI JOIN copies USING (rec) WHERE name IS NOT NULL
UNION ALL
SELECT rec, xor(value_key, key_of(concat_ws(';', 'start', left(name, 4), common))), value_key
FROM held WHERE name IS NOT NULL;
