"""Facts that no input shows: brands, words for trades, places and countries."""
