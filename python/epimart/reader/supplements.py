"""Tables of a layout that only add to the others, and that a folder often holds empty or as it was downloaded."""

from collections.abc import Sequence

from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.base.specs import TableSpec
from epimart.reader.parts.parts import Part
from epimart.reader.tables import declared

WITHOUT = {
    "concept": "codes are judged by their shape",
    "observation": "any diagnoses in it are missed",
    "measurement": "any diagnoses in it are missed",
    "pharmacy_claim": "no drug counts",
    "prescription_drug_events": "no drug counts",
}


def open_or_skip(reading: Reading, spec: TableSpec, files: Sequence[InputFile]) -> list[Part]:
    """The table's parts. A supplement that cannot be read has none, and a warning in place of each error."""
    known = len(reading.errors)
    parts = declared.open_table(reading, spec, files)
    if not spec.layout or spec.name not in WITHOUT or len(reading.errors) == known:
        return parts
    for error in reading.errors[known:]:
        reading.warn(f"{error} Until then {spec.name} is not read, and {WITHOUT[spec.name]}.")
    del reading.errors[known:]
    reading.headers.pop(spec.name, None)
    for part in parts:
        part.close()
    return []
