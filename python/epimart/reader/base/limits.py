"""The most that the reader accepts. Each is well above real use, and docs/inputs.md lists them."""

COLUMNS = 10_000
LINE_BYTES = 2_000_000
NUMBERED_COLUMNS = 200
TITLE_LINES = 100
WORKBOOK_BYTES = 2 * 10**9
WORKBOOK_CELLS = 100_000_000
ARCHIVE_BYTES = 10**12
ARCHIVE_FILES = 10_000
DEPTH = 16

# Real extracts shrink 5 to 30 times. Below the floor any ratio is harmless.
COMPRESSION_RATIO = 500
COMPRESSION_RATIO_FLOOR_BYTES = 10**8


def unpacked_bytes(packed_bytes: int) -> int:
    return min(ARCHIVE_BYTES, max(COMPRESSION_RATIO_FLOOR_BYTES, COMPRESSION_RATIO * packed_bytes))
