-- Organisations seldom have namesakes, so any domain that shows the name is theirs.
INSERT INTO kin
SELECT brand, label FROM other_labels
WHERE NOT $chains AND fits AND (whole * 2 >= n OR branches AND spelled AND home.spelled);
