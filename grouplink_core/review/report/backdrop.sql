-- A sample of the sites that are off the page, for the maps to show the lie of the land.
SELECT spot(latitude, longitude)::JSON
FROM (FROM details WHERE latitude NOT NULL
          AND hash(record_id) % (1 + (SELECT count(latitude) FROM details) // greatest($spots, 1)) = 0)
ANTI JOIN shown USING (record_id) ANTI JOIN copies USING (record_id)
ORDER BY ALL;
