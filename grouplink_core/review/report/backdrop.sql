-- A sample of the sites that are off the page, for the maps to show the lie of the land.
SELECT spot(latitude, longitude)::JSON
FROM sites ANTI JOIN shown USING (record_id)
WHERE latitude NOT NULL AND lot % (1 + (SELECT count(latitude) FROM sites) // greatest($spots, 1)) = 0
ORDER BY ALL;
