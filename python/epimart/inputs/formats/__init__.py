"""Turns a file of any supported format into something that DuckDB can scan."""

import gzip
import hashlib
import json
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path, PurePosixPath

from epimart.errors import EpimartError
from epimart.inputs import limits
from epimart.inputs.formats.delimited import open_delimited
from epimart.inputs.formats.source import Request, Source
from epimart.inputs.formats.statistical import READERS, open_statistical
from epimart.inputs.formats.workbook import open_workbook

DELIMITED = (".csv", ".tsv", ".txt", ".psv", ".tab")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
PARQUET = (".parquet", ".pq")
PLAIN = (*DELIMITED, *WORKBOOKS, *PARQUET, *READERS)
EXTENSIONS = (*(f"{extension}.gz" for extension in DELIMITED), *(f"{e}.zip" for e in PLAIN), *PLAIN, ".zip", ".gz")


def table_stem(file_name: str) -> str | None:
    """The name without its extension, if the format is one that we read."""
    return next((file_name[: -len(end)] for end in EXTENSIONS if file_name.lower().endswith(end)), None)


def is_clutter(name: str) -> bool:
    """What Excel, macOS, Windows, Spark and Delta leave beside data, and notes to people."""
    lower = name.lower()
    beginnings = (".", "~$", "_success", "_committed", "_started", "_temporary", "__macosx", "readme", "license")
    return lower.startswith(beginnings) or lower.endswith(("thumbs.db", "desktop.ini", "_metadata", ".duckdb.inputs"))


def open_file(request: Request) -> list[Source]:
    """One source for a file, or one for each file in an archive. Conversions are kept until the file changes."""
    if request.path.suffix.lower() in PARQUET:
        return [Source(request.name, str(request.path), "Parquet")]
    index = request.scratch / "sources.json"
    if index.exists():
        sources = [Source(**fields) for fields in json.loads(index.read_text(encoding="utf-8"))]
        if all(Path(source.path).exists() for source in sources):
            return sources
    shutil.rmtree(request.scratch, ignore_errors=True)
    try:
        request.scratch.mkdir(parents=True)
        sources = list(_open_archive(request)) if request.path.suffix.lower() == ".zip" else [_open_plain(request)]
        unfinished = index.with_suffix(".tmp")
        unfinished.write_text(json.dumps([asdict(source) for source in sources]), encoding="utf-8")
        unfinished.replace(index)
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise EpimartError(f"{request.name} cannot be unpacked ({error}). Copy it again, or unpack it.") from None
    except OSError as error:
        raise EpimartError(f"{request.name} cannot be read, or converted in {request.scratch}: {error}.") from None
    return sources


def scratch_name(path: Path, *choices: object) -> str:
    """Changes with the file, with the reader, and with all else that its conversion depends on."""
    status = path.stat()
    state = (str(path), status.st_size, status.st_mtime_ns, status.st_ctime_ns, version("epimart"), choices)
    return hashlib.sha256(ascii(state).encode()).hexdigest()[:24]


def _open_plain(request: Request) -> Source:
    extension = request.path.suffix.lower()
    if extension in PARQUET:
        return Source(request.name, str(request.path), "Parquet")
    if extension in WORKBOOKS:
        return open_workbook(request)
    return open_statistical(request) if extension in READERS else open_delimited(request)


def _open_archive(request: Request) -> Iterator[Source]:
    with zipfile.ZipFile(request.path) as archive:
        members = [
            member
            for member in archive.infolist()
            if member.filename.lower().endswith(PLAIN)
            and not any(map(is_clutter, PurePosixPath(member.filename).parts))
        ]
        size, allowed = sum(member.file_size for member in members), limits.unpacked_bytes(request.path.stat().st_size)
        if not members:
            raise EpimartError(f"{request.name} holds no file in a format that is read. Unpack it and look.")
        if len(members) > limits.ARCHIVE_FILES:
            raise EpimartError(f"{request.name} holds more than {limits.ARCHIVE_FILES:,} files. Unpack it first.")
        if size > allowed:
            raise EpimartError(f"{request.name} unpacks to {size:,} bytes, over its limit of {allowed:,}. Unpack it.")
        if any(member.flag_bits & 1 for member in members):
            raise EpimartError(f"{request.name} has a password. Unpack it first.")
        for number, member in enumerate(members):
            # The member's own name is never used as a path.
            scratch = request.scratch / str(number)
            scratch.mkdir()
            path = scratch / f"member{PurePosixPath(member.filename).suffix.lower()}"
            with archive.open(member) as packed, path.open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
            source = _open_plain(request.of(f"{request.name}/{member.filename}", path, scratch))
            if Path(source.path) != path:
                path.unlink()
            yield source
