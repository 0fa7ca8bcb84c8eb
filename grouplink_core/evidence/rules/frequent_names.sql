-- Many holders in one trade, of which hardly any has a domain of its own, are a chain. Among as
-- many independents, several would have one.
INSERT INTO plain_brands
SELECT brand FROM repeated_names
WHERE n - sited >= $many AND sited * 2 < n AND same_trade >= $most * n AND owners - 1 < $rare * n;
