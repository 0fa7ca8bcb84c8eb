"""The sizes past which a file is refused. Each lies far above real data."""

COLUMNS = 2_000
CELL_LENGTH = 30_000
"""Characters in a cell that is compared. Other cells are only carried along."""
CELL_VALUES = 1_000
LINE_LENGTH = 16_000_000
"""Characters in a line or a cell of delimited text: room for the outline of a country."""
TITLE_ROWS = 100
"""Rows that may stand above the header."""
NESTING = 32
"""Levels of JSON or YAML."""
JSON_LENGTH = 1_000_000_000
"""Characters of one JSON value, which is parsed whole. JSON Lines may hold any number of them."""
WORKBOOK_BYTES = 2_000_000_000
"""A workbook's unpacked size: a full sheet of forty columns."""
XLS_BYTES = 200_000_000
"""The old format holds 65,536 rows a sheet, and all its sheets are loaded at once."""
SHEET_CELLS = 50_000_000
"""The rectangle from A1 to a sheet's last value, all of which is held in memory."""
FILES = 10_000
"""Files that are read as one table, unless they are Parquet."""
COPY_BYTES = 100_000_000_000
"""What is copied to the temporary folder from a stream, an archive or a bucket."""
PACKING = 200
"""How many times its own size an archive may unpack to. Tables reach about twenty."""
SMALL_ARCHIVE_BYTES = 100_000_000
"""What an archive may unpack to beyond that."""
INDEX_BYTES = 1_000_000_000
"""The unpacked package of the Name Suggestion Index, whose documents are parsed whole."""
BRANDS = 1_000_000
"""Rows in a table of known brands, each of which becomes an object in memory."""
CONFIG_LENGTH = 1_000_000
CONFIG_VALUES = 20_000
"""Values in a configuration, counting an alias as all that it stands for."""
