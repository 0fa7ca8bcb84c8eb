"""Making the tables of knowledge that Grouplink ships, from published packages."""
