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
SHEET_CELLS = 50_000_000
"""The rectangle from A1 to a sheet's last value, all of which is held in memory."""
CONFIG_LENGTH = 1_000_000
CONFIG_VALUES = 20_000
"""Values in a configuration, counting an alias as all that it stands for."""
