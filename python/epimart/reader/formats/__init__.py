"""Turns a file of any supported format into something that DuckDB can scan."""

import hashlib
import json
import re
import shutil
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path, PurePosixPath
from typing import IO

from epimart.errors import EpimartError
from epimart.privacy import make_private_folder
from epimart.reader.base.archives import unpack, unpacking
from epimart.reader.formats.copies import is_worth_narrowing, narrowed
from epimart.reader.formats.damage import check_parquet
from epimart.reader.formats.delimited import open_delimited
from epimart.reader.formats.source import Request, Source
from epimart.reader.formats.statistical import READERS, open_statistical
from epimart.reader.formats.workbook import open_workbook

DELIMITED = (".csv", ".tsv", ".txt", ".psv", ".tab")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
PARQUET = (".parquet", ".pq")
PLAIN = (*DELIMITED, *WORKBOOKS, *PARQUET, *READERS)
PACKED = (".zip.gz", ".gz.zip", ".zip", ".gz")
EXTENSIONS = (*(plain + packed for plain in PLAIN for packed in PACKED), *PLAIN, *PACKED)


def table_stem(file_name: str) -> str | None:
    """The name without its extension, if the format is one that we read."""
    return next((file_name[: -len(end)] for end in EXTENSIONS if file_name.lower().endswith(end)), None)


def is_clutter(name: str) -> bool:
    """What Excel, macOS, Windows, Spark and Delta leave beside data, and notes to people."""
    lower = name.lower()
    beginnings = (".", "~$", "_success", "_committed", "_started", "_temporary", "__macosx")
    endings = ("thumbs.db", "desktop.ini", "_metadata", ".duckdb.inputs")
    return lower.startswith(beginnings) or lower.endswith(endings) or bool(re.match("readme|license(?![de])", lower))


def open_file(request: Request, member: Callable[[], IO[bytes]] | None = None) -> Source:
    """`member` opens the file if it lies in an archive. Conversions are kept until the file changes."""
    index = request.scratch / "sources.json"
    if index.exists():
        source = Source(**json.loads(index.read_text(encoding="utf-8")))
        if Path(source.path).exists():
            return source
    shutil.rmtree(request.scratch, ignore_errors=True)
    try:
        make_private_folder(request.scratch)
        with unpacking(request.name):
            source = _convert(request, member)
        unfinished = index.with_suffix(".tmp")
        unfinished.write_text(json.dumps(asdict(source)), encoding="utf-8")
        unfinished.replace(index)
    except OSError as error:
        raise EpimartError(f"{request.name} cannot be read, or converted in {request.scratch}: {error}.") from None
    finally:
        # A conversion that stops halfway leaves whole copies behind.
        if not index.exists():
            shutil.rmtree(request.scratch, ignore_errors=True)
    return source


@cache
def _version() -> str:
    return version("epimart")


def scratch_name(path: Path, *choices: object) -> str:
    """Changes with the file, with the reader, and with all else that its conversion depends on."""
    status = path.stat()
    state = (str(path), status.st_size, status.st_mtime_ns, status.st_ctime_ns, _version(), choices)
    return hashlib.sha256(ascii(state).encode()).hexdigest()[:24]


def _convert(request: Request, member: Callable[[], IO[bytes]] | None) -> Source:
    name = request.name.lower()
    extension = PurePosixPath(name.removesuffix(".gz")).suffix
    is_text = extension not in (*WORKBOOKS, *PARQUET, *READERS)
    # DuckDB and the other readers need a file of their own format, except that gzipped text is read as it is.
    if member or (name.endswith(".gz") and not is_text):
        # The member's own name is never used as a path.
        copy = request.scratch / f"unpacked{'.csv' if is_text else extension}"
        with member() if member else request.path.open("rb") as packed, copy.open("wb") as unpacked:
            unpack(request.name, packed, unpacked, request.path.stat().st_size)
        request = replace(request, path=copy, may_sample=request.may_sample and not is_text)
    if extension in PARQUET:
        check_parquet(request.name, request.path, whole=not request.may_sample)
        source = Source(request.name, str(request.path), "Parquet")
    elif extension in WORKBOOKS:
        source = open_workbook(request)
    else:
        source = open_delimited(request) if is_text else open_statistical(request)
    if is_worth_narrowing(request, source):
        source = narrowed(request, source)
    for path in request.scratch.iterdir():
        if path.is_file() and str(path) != source.path:
            path.unlink()
    return source
