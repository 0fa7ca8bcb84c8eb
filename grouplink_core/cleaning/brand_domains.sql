-- Reads: the temporary cleaned_values, whose `rec` is a list's entry.
INSERT INTO brand_domains SELECT DISTINCT rec, value, host FROM temp.cleaned_values WHERE discarded IS NULL;
