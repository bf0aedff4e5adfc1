"""SAS, Stata and SPSS files."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from epimart.errors import EpimartError
from epimart.reader.base.specs import spellings
from epimart.reader.formats.damage import XPORT_RECORD, check_stata, check_transport, damaged
from epimart.reader.formats.source import Request, Source, check_width, write_chunks

READERS = {
    ".sas7bdat": ("read_sas7bdat", "SAS data set"),
    ".xpt": ("read_xport", "SAS transport"),
    ".dta": ("read_dta", "Stata"),
    ".sav": ("read_sav", "SPSS"),
    ".zsav": ("read_sav", "SPSS"),
}
CHUNK_CELLS = 10_000_000
# SAS's formats for a count of seconds. Some show only its date, and pyreadstat takes those for counts of days.
SAS_MOMENT = re.compile(r"DATETIME|DATEAMPM|MDYAMPM|NLDATM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(B|E|IS)8601(D[NTXZ]|LX)")
SAS_ORIGIN = np.datetime64("1960-01-01T00:00:00")
Reader = Callable[..., tuple[pd.DataFrame, Any]]


def open_statistical(request: Request) -> Source:
    import pyreadstat

    extension = request.path.suffix.lower()
    function, form = READERS[extension]
    if extension == ".xpt" and request.path.stat().st_size % XPORT_RECORD:
        raise EpimartError(f"{request.name} cannot be read as {form}: it was cut short, or is none. Copy it again.")
    if extension == ".dta":
        check_stata(request.name, request.path)
    # A transport file does not say what its encoding is, and old Stata files do not either.
    failure: Exception | None = None
    for encoding in (None, request.encoding or "cp1252"):
        try:
            return _convert(request, partial(getattr(pyreadstat, function), request.path, encoding=encoding), encoding)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError) as error:
            failure = failure or error
    is_encoding = isinstance(failure, UnicodeError) or re.search("encoding|character set", str(failure))
    cure = "Set input_encoding to its encoding" if is_encoding else "It may be damaged or cut short: copy it again"
    raise EpimartError(f"{request.name} cannot be read as {form} ({failure}). {cure}.")


def _convert(request: Request, read: Reader, encoding: str | None) -> Source:
    extension = request.path.suffix.lower()
    _, metadata = read(metadataonly=True)
    headers, types = metadata.column_names, metadata.readstat_variable_types
    check_width(request.name, len(headers))
    if not headers:
        raise damaged(request.name, "it has no columns")
    if extension == ".xpt":
        check_transport(request.name, request.path, sum(metadata.variable_storage_width.values()))
    positions = request.positions_read(headers)
    names = [headers[position] for position in positions]
    labels = {name: words for name, words in metadata.variable_value_labels.items() if _are_our_words(words)}
    labels = {name: words for name, words in labels.items() if name in names}
    formats = {name: metadata.original_variable_types.get(name) or "" for name in names if types[name] != "string"}
    # Stata's counts of weeks, months and quarters must not pass for counts of days.
    periods = {name: found[0] for name, text in formats.items() if (found := re.match(r"%-?t[wmqh]", text))}
    is_sas = extension in (".xpt", ".sas7bdat")
    moments = [name for name, text in formats.items() if is_sas and SAS_MOMENT.match(text.upper())]
    size = max(1, CHUNK_CELLS // max(1, len(names)))

    def chunks() -> Iterator[tuple[int, list[pa.Array]]]:
        offset, count = 0, size
        while count == size and offset != metadata.number_rows and not (request.is_preview and offset):
            frame = _read_chunk(partial(read, row_offset=offset, row_limit=size), names or headers[:1], moments)
            count = len(frame)
            if extension != ".xpt":
                _refuse_zeroed_rows(request, read, frame, offset)
            offset += count
            for name in periods:
                frame[name] = frame[name].map(f"{{:g}} ({periods[name]})".format, na_action="ignore").astype("str")
            yield count, [_text(frame[name], types[name], labels.get(name)) for name in names]

    path, rows = write_chunks(request, positions, chunks())
    is_cut = request.is_preview and rows == size
    # A SAS data set counts its deleted rows too, and ReadStat compares the rest.
    if not is_cut and not is_sas and rows < (metadata.number_rows or 0):
        raise damaged(request.name, f"it has {rows:,} of the {metadata.number_rows:,} rows that its header states")
    numeric = [position for position, name in enumerate(headers) if types[name] != "string"]
    remarks = [(f"{name.lower()} read by its value labels", rows) for name in labels]
    remarks += [("accents read as Windows-1252", rows)] if encoding and not request.encoding else []
    form = READERS[extension][1]
    return Source(request.name, path, form, headers, is_clean=True, is_cut=is_cut, numeric=numeric, remarks=remarks)


def _read_chunk(read: Reader, names: list[str], moments: list[str]) -> pd.DataFrame:
    """One number that is no date makes pyreadstat give up. Such a column is left as numbers, for the date reader."""
    columns: dict[str, pd.Series] = {}
    plain = [name for name in names if name not in moments]
    try:
        columns |= dict(read(usecols=plain)[0].items()) if plain else {}
    except OverflowError:
        for name in plain:
            try:
                columns[name] = read(usecols=[name])[0][name]
            except OverflowError:
                columns[name] = read(usecols=[name], disable_datetime_conversion=True)[0][name]
    for name, seconds in read(usecols=moments, disable_datetime_conversion=True)[0].items() if moments else ():
        is_moment = seconds.abs() < 1e12
        text = (SAS_ORIGIN + np.floor(seconds.where(is_moment, 0)).to_numpy("int64")).astype(str)
        written = pd.Series(text, dtype="str").str.replace("T", " ")
        columns[name] = written.where(is_moment, seconds.astype("str"))
    return pd.DataFrame(columns)


def _refuse_zeroed_rows(request: Request, read: Reader, frame: pd.DataFrame, offset: int) -> None:
    """Zeros read as rows in which every number is 0 and every text is empty. No real record is like that."""
    suspects = np.flatnonzero(_is_zeroed(frame.select_dtypes(["number", "str"])))
    for start in {offset + suspects[0], max(0, offset + suspects[-1] - 3)} if len(suspects) else ():
        rows, _ = read(row_offset=int(start), row_limit=4, disable_datetime_conversion=True)
        numbers, zeroed = rows.select_dtypes("number").shape[1], _is_zeroed(rows).sum()
        # A few numbers alone can all be 0, and one row of text alone can be blank.
        if zeroed and (0 < numbers < rows.shape[1] or zeroed * rows.shape[1] >= 12):
            raise damaged(request.name, "it has zeros in place of rows")


def _is_zeroed(frame: pd.DataFrame) -> np.ndarray:
    is_zeroed = np.ones(len(frame), bool)
    for _, column in frame.items():
        if is_zeroed.any():
            is_zeroed &= column.isin([0, ""]).to_numpy()
    return is_zeroed


def _are_our_words(labels: Mapping[Any, str]) -> bool:
    """Labels stand in for codes only where they settle a meaning: 1 and 2 as Male and Female, or as Yes and No."""
    words = {str(label).strip().lower() for label in labels.values()}
    sexes = spellings()["sex"]
    if words & set(sexes["F"]) and words & set(sexes["M"]):
        return True
    kinds = [kind for kind in spellings().values() if isinstance(kind, dict)]
    groups = [{form for forms in kind.values() for form in forms} for kind in kinds]
    return len(words) > 1 and any(words <= group for group in groups)


def _text(column: pd.Series, stored_type: str, labels: Mapping[Any, str] | None) -> pa.Array:
    import pyarrow.compute as pc

    values = pa.array(column, from_pandas=True)
    if pa.types.is_floating(values.type):
        numbers = values.to_numpy(zero_copy_only=False)
        is_whole = (numbers == np.round(numbers)) & (np.abs(numbers) < 2**53)
        text = pa.array(np.where(is_whole, numbers, 0).astype(np.int64), mask=~is_whole).cast(pa.string())
        if text.null_count > values.null_count:
            # Widened to a double, Stata's float 250.1 would read 250.100006.
            fractions = values.cast(pa.float32(), safe=False) if stored_type == "float" else values
            text = pc.coalesce(text, fractions.cast(pa.string()))
    else:
        text = values.cast(pa.string())
    if labels:
        text = pc.coalesce(pa.array(column.map(labels).astype(object), pa.string(), from_pandas=True), text)
    return text
