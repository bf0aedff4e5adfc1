"""Tells a text file's encoding, and rewrites it as UTF-8."""

import codecs
import gzip
import re
from collections.abc import Iterator
from pathlib import Path

from epimart.errors import EpimartError
from epimart.reader.base import limits
from epimart.reader.base.names import shown
from epimart.reader.formats.source import Request

BLOCK_BYTES = 2**20
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
SIGNATURES = {
    b"PK\x03\x04": "a workbook or zip archive",
    b"PAR1": "Parquet",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "gzip",
    b"HEADER RECORD*******LIB": "a SAS transport file",
    bytes(12) + b"\xc2\xea\x81\x60": "a SAS data set",
    b"<stata_dta>": "a Stata file",
    b"$FL2": "an SPSS file",
    b"$FL3": "an SPSS file",
}

# Not Western European text: a whole word of high bytes, bytes that Windows-1252 lacks, the accented letters of DOS
# and old Macs, or a stretch of UTF-8.
NOT_WINDOWS_1252 = re.compile(
    rb"[\xa1-\xff]{4}|[\x80-\x9f\xa1-\xff]{5}|[\x81\x83\x8d\x8f\x90\x9d]"
    rb"|[a-z][\x82\x84\x86-\x8b\x8e]|[\x82\x87\x88\x8e][a-z]|\xc3[\x80-\x9f\xa1-\xbf]"
)


def blocks(name: str, path: Path) -> Iterator[bytes]:
    allowed, read = limits.unpacked_bytes(path.stat().st_size), 0
    is_packed = path.suffix.lower() == ".gz"
    with gzip.open(path) if is_packed else path.open("rb") as stream:
        while block := stream.read(BLOCK_BYTES):
            read += len(block)
            if is_packed and read > allowed:
                raise EpimartError(f"{name} unpacks to more than its limit of {allowed:,} bytes. Unpack it first.")
            yield block


def marked_encoding(request: Request, head: bytes) -> str | None:
    """The encoding that the first bytes give away."""
    for signature, kind in SIGNATURES.items():
        if head.startswith(signature):
            raise EpimartError(f"{request.name} is {kind}, not text. Give it the extension of its format.")
    for mark, encoding in MARKS.items():
        if head.startswith(mark):
            return encoding
    # Runs of zeros are padding or damage, and no encoding. Pairs are taken out, so that odd and even stay.
    start = re.sub(rb"(?:\0\0){2,}", b"", head[:1000])
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def to_utf8(request: Request, encoding: str | None) -> tuple[Path, int]:
    """With no encoding, assumes Windows-1252 as long as the text is plausible. Also counts the lines with accents."""
    try:
        decoder = codecs.getincrementaldecoder(encoding or "cp1252")()
        b"".decode(encoding or "cp1252") + "a".encode(encoding or "cp1252").decode(encoding or "cp1252")
    except LookupError:
        raise EpimartError(f"input_encoding cannot be {shown(encoding)}. Use a name such as cp1250.") from None
    path, line, accented = request.scratch / "utf8.csv", 1, 0
    with path.open("w", encoding="utf-8", newline="") as output:
        for block in blocks(request.name, request.path):
            if not encoding and not block.isascii():
                if odd := NOT_WINDOWS_1252.search(block):
                    raise _undecodable(request, "neither UTF-8 nor Windows-1252", block, odd.start(), line)
                accented += sum(not text.isascii() for text in block.split(b"\n"))
            try:
                output.write(decoder.decode(block))
            except UnicodeError as error:
                raise _undecodable(request, f"not {encoding}", block, getattr(error, "start", 0), line) from None
            line += block.count(b"\n")
        if decoder.getstate()[0]:
            raise EpimartError(f"{request.name} ends in the middle of a character. It was cut short: copy it again.")
    return path, accented


def _undecodable(request: Request, verdict: str, block: bytes, position: int, first_line: int) -> EpimartError:
    line = first_line + block.count(b"\n", 0, position)
    example = block[max(0, position - 10) : position + 10].decode("ascii", "replace")
    return EpimartError(
        f"{request.name} is {verdict}: line {line} has {shown(example)}. "
        "Set input_encoding to its encoding (cp1250, cp850, mac_roman …), or save it as UTF-8."
    )
