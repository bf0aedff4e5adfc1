"""SAS, Stata and SPSS files."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from epimart.errors import EpimartError
from epimart.inputs.formats.source import Request, Source, check_width, write_chunks
from epimart.inputs.specs import spellings
from epimart.inputs.values import NO, YES

READERS = {
    ".sas7bdat": ("read_sas7bdat", "SAS data set"),
    ".xpt": ("read_xport", "SAS transport"),
    ".dta": ("read_dta", "Stata"),
    ".sav": ("read_sav", "SPSS"),
    ".zsav": ("read_sav", "SPSS"),
}
CHUNK_CELLS = 10_000_000


def open_statistical(request: Request) -> Source:
    import pyreadstat

    form = READERS[request.path.suffix.lower()][1]
    # A transport file has no count of rows, but is made of whole 80-byte records.
    if request.path.suffix.lower() == ".xpt" and request.path.stat().st_size % 80:
        raise EpimartError(f"{request.name} cannot be read as {form}: it was cut short, or is none. Copy it again.")
    # A transport file does not say what its encoding is, and old Stata files do not either.
    failure: Exception | None = None
    for encoding in (None, request.encoding or "cp1252"):
        try:
            return _convert(request, encoding)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError) as error:
            failure = failure or error
    raise EpimartError(f"{request.name} cannot be read as {form} ({failure}). Export it again, or set input_encoding.")


def _convert(request: Request, encoding: str | None) -> Source:
    import pyreadstat

    function, form = READERS[request.path.suffix.lower()]
    read = getattr(pyreadstat, function)
    _, metadata = read(request.path, metadataonly=True, encoding=encoding)
    headers, types = metadata.column_names, metadata.readstat_variable_types
    check_width(request.name, len(headers))
    labels = {name: words for name, words in metadata.variable_value_labels.items() if _are_our_words(words)}
    # Stata's counts of weeks, months and quarters must not pass for counts of days.
    formats = metadata.original_variable_types
    periods = {name: found[0] for name in headers if (found := re.match(r"%-?t[wmqh]", formats.get(name) or ""))}
    size = max(1, CHUNK_CELLS // len(headers))

    def chunks() -> Iterator[list[pa.Array]]:
        offset, count = 0, size
        while count == size and offset != metadata.number_rows and not (request.is_preview and offset):
            frame, _ = read(request.path, row_offset=offset, row_limit=size, encoding=encoding)
            count = len(frame)
            offset += count
            for name in periods:
                frame[name] = frame[name].map(f"{{:g}} ({periods[name]})".format, na_action="ignore").astype("str")
            yield [_text(frame[name], types[name], labels.get(name)) for name in headers]

    path, rows = write_chunks(request, len(headers), chunks())
    numeric = [position for position, name in enumerate(headers) if types[name] != "string"]
    remarks = [(f"{name.lower()} read by its value labels", rows) for name in labels]
    remarks += [("accents read as Windows-1252", rows)] if encoding and not request.encoding else []
    is_cut = request.is_preview and rows == size
    return Source(request.name, path, form, headers, is_clean=True, is_cut=is_cut, numeric=numeric, remarks=remarks)


def _are_our_words(labels: Mapping[Any, str]) -> bool:
    """Labels stand in for codes only where they settle a meaning: 1 and 2 as Male and Female, or as Yes and No."""
    words = {str(label).strip().lower() for label in labels.values()}
    sexes = spellings()["sex"]
    if words & set(sexes["F"]) and words & set(sexes["M"]):
        return True
    groups = [{*YES, *NO}, *({form for forms in kind.values() for form in forms} for kind in spellings().values())]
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
