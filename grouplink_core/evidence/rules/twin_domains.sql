-- Two chains of one name keep apart on the map. Two domains under one name in the same locations
-- are one chain.
INSERT INTO kin
SELECT brand, label FROM other_labels
WHERE belongs AND n >= $several AND whole * 2 >= n AND home.whole > 0
  AND shared_places > 1 AND inside >= $most * n;
