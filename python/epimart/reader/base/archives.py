"""Lists and opens the files in zip archives, so that an archive can be treated as a folder."""

import gzip
import lzma
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from epimart.errors import EpimartError
from epimart.privacy import make_private_folder
from epimart.reader.base import limits

GZIP_SIGNATURE = b"\x1f\x8b"
ZIP_SIGNATURE = b"PK\x03\x04"


def is_archive(name: str) -> bool:
    return name.lower().endswith((".zip", ".zip.gz"))


@contextmanager
def unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError) as error:
        raise EpimartError(
            f"{name} cannot be unpacked ({error}). It is damaged or was cut short: copy it again."
        ) from None
    except NotImplementedError as error:
        raise EpimartError(f"{name} cannot be unpacked ({error}). Unpack it first.") from None


def unpack(name: str, source: IO[bytes], target: IO[bytes], packed_bytes: int) -> None:
    """Copies a stream, and undoes its gzip if it has one. pandas gives the name `.gz` to plain Parquet too."""
    is_packed = source.read(2) == GZIP_SIGNATURE
    source.seek(0)
    stream, allowed = gzip.GzipFile(fileobj=source) if is_packed else source, limits.unpacked_bytes(packed_bytes)
    while block := stream.read(2**20):
        target.write(block)
        if target.tell() > allowed:
            raise EpimartError(f"{name} unpacks to more than its limit of {allowed:,} bytes. Unpack it first.")


class Archives:
    """Keeps each archive open, since finding a member means reading the list of them all."""

    def __init__(self) -> None:
        self._opened: dict[tuple[Path, tuple[str, ...]], zipfile.ZipFile] = {}
        self._stack = ExitStack()

    def members(self, name: str, path: Path, within: tuple[str, ...], scratch: Path) -> list[zipfile.ZipInfo]:
        """The files of an archive, which is at `path` or lies `within` the one that is."""
        if (path, within) not in self._opened:
            with unpacking(name):
                self._opened[path, within] = self._open(name, path, within, scratch)
        return self._opened[path, within].infolist()

    def info(self, path: Path, within: tuple[str, ...]) -> zipfile.ZipInfo:
        return self._opened[path, within[:-1]].getinfo(within[-1])

    def stream(self, path: Path, within: tuple[str, ...]) -> IO[bytes]:
        return self._opened[path, within[:-1]].open(within[-1]) if within else path.open("rb")

    def close(self) -> None:
        self._stack.close()
        self._opened.clear()

    def _open(self, name: str, path: Path, within: tuple[str, ...], scratch: Path) -> zipfile.ZipFile:
        source: Path | IO[bytes] = path
        if within or name.lower().endswith(".gz"):
            make_private_folder(scratch)
            source = self._stack.enter_context(tempfile.TemporaryFile(dir=scratch))  # noqa: SIM115
            with self.stream(path, within) as packed:
                unpack(name, packed, source, path.stat().st_size)
        archive = self._stack.enter_context(zipfile.ZipFile(source))
        with self.stream(path, within) as packed:
            # In an archive that was cut short, the list that is found may be that of a workbook inside it.
            first = min((member.header_offset for member in archive.infolist()), default=0)
            if first and packed.read(4) == ZIP_SIGNATURE:
                raise zipfile.BadZipFile("its list of files is incomplete")
        return archive
