-- An `ignore` has no country, so it is read as each record's own would be.
INSERT INTO dialled
SELECT given.* REPLACE (stated.region AS region)
FROM (FROM dialled WHERE rec < 0) given, (SELECT DISTINCT region FROM countries WHERE region NOT NULL) stated;
