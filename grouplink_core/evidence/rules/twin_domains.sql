-- Two domains under one name are one chain if several of its records give both, or if they are
-- spread over the map alike. Two chains of one name keep apart.
INSERT INTO kin
WITH rivals AS (
    SELECT brand, label, home.label AS home FROM other_labels
    WHERE belongs AND n >= $several AND whole * 2 >= n AND home.whole > 0
), contested AS (
    FROM votes SEMI JOIN rivals USING (brand)
), given_together AS (
    SELECT brand, label FROM contested JOIN rivals USING (brand, label)
    SEMI JOIN (SELECT brand, label AS home, rec FROM contested) USING (brand, home, rec)
    GROUP BY ALL HAVING count(DISTINCT rec) >= $several
), footprints AS (
    SELECT brand, label, place, count(*) AS n FROM contested WHERE place <> 0 GROUP BY ALL
), spread AS (
    SELECT brand, label, sum(n) AS total, crowding(n, place) AS crowding
    FROM footprints GROUP BY brand, label
), meetings AS (
    SELECT brand, label, home, sum(n * at_home) AS met
    FROM rivals JOIN footprints USING (brand, label)
    JOIN (SELECT brand, label AS home, place, n AS at_home FROM footprints) USING (brand, home, place)
    GROUP BY ALL HAVING count(*) >= $several
), spread_alike AS (
    SELECT brand, label FROM meetings JOIN spread USING (brand, label)
    JOIN (SELECT brand, label AS home, total AS home_total, crowding AS home_crowding FROM spread)
        USING (brand, home)
    WHERE met * 2 >= total * home_total * greatest(crowding, home_crowding)
)
FROM given_together UNION FROM spread_alike;
