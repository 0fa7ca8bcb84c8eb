"""Text as it is compared: folding, word lists and the patterns of fixes."""
