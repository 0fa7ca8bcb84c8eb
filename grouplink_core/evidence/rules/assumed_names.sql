-- Names that are evidence in some inputs and mere chance in others. Only labels can tell which, so
-- both are off until `grouplink learn` or the user turns them on.
INSERT INTO claims
SELECT rec, replace(name, ' ', ''), NULL, NULL FROM listings WHERE $equal_names AND name IS NOT NULL;

INSERT INTO claims
SELECT rec, array_to_string(string_split(name, ' ')[:$local_words], ''), place, NULL
FROM listings WHERE $local_words > 0 AND name IS NOT NULL AND place <> 0;
