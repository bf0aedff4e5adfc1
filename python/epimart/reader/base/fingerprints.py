"""Tells files apart without reading large ones whole."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

# A table up to this size is hashed whole.
WHOLE_TABLE_BYTES = 2**25
BLOCKS, BLOCK_BYTES = 32, 2**14


def spread_blocks(path: Path, count: int, size: int) -> Iterator[bytes]:
    """Evenly spaced blocks of a file, its first and last bytes included."""
    last_start = max(0, path.stat().st_size - size)
    with path.open("rb") as stream:
        for block in range(count):
            stream.seek(block * last_start // (count - 1))
            yield stream.read(size)


def fingerprint(path: Path, whole: bool) -> str:
    """SHA-256 of the file or else, of its size and some of its blocks."""
    size = path.stat().st_size
    if whole or size <= BLOCKS * BLOCK_BYTES:
        with path.open("rb") as stream:
            return "sha256:" + hashlib.file_digest(stream, "sha256").hexdigest()
    blocks = b"".join(spread_blocks(path, BLOCKS, BLOCK_BYTES))
    return "sha256-sampled:" + hashlib.sha256(str(size).encode() + blocks).hexdigest()
