-- Where branches are called "brand plus place", one in the home's own territory may have a site to
-- itself. The home must be a real share of the votes, or "Cafe" would be a brand.
INSERT INTO kin
SELECT brand, label FROM other_labels
WHERE branches AND belongs AND whole = 0 AND inside = n
  AND home.n >= if(home.n >= $several, $rare, $some) * votes;
