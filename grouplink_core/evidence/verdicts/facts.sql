-- A fact that was known beforehand is the first reason.
UPDATE tie_reasons SET reasons_for = [fact] || reasons_for[:2]
FROM (SELECT DISTINCT value AS named, 'It is the known brand ' || title || ' (' || brand_id || ').' AS fact FROM found_brands)
WHERE kind = 'brand' AND value = named;

UPDATE tie_reasons SET reasons_for = [], reasons_against = [fact]
FROM (SELECT text, min(fact) AS fact FROM name_chances WHERE fact NOT NULL GROUP BY text)
WHERE kind = 'brand' AND value = text AND tie_reasons.chance = 0;
