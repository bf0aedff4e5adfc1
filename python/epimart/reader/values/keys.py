"""Mends ids and area codes that were once taken for numbers."""

import re
from collections.abc import Sequence

from epimart.errors import EpimartError
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.mending import rewrite
from epimart.reader.parts.parts import Part
from epimart.sql import literal

# Columns that join tables. Each kind has to be spelled alike wherever it stands.
KEYS = {
    "person_id": "person_id",
    "jurisdiction": "jurisdiction",
    "area": "area",
    "region": "region",
    "neighbor": "region",
}


def mend_id(reading: Reading, part: Part, name: str) -> None:
    text = part.cells[name].text
    # An id that is often empty, such as a visit's, may first appear beyond the sample.
    rows = part.sample if part.example(text, part.sample) is not None else part.whole
    marked = part.distinct(text, rows, f"contains({text}, '.') or contains({text}, ',') or contains({text}, '+')", 1000)
    if rounded := [value for value in marked if re.fullmatch(r"-?\d([.,]\d+)?[eE]\+?\d+", value)]:
        raise EpimartError(
            f"{part.place(name)}: {shown(rounded[0])} is an id that was rounded as a number, so different ids have "
            "become one. Export the column again as text."
        )
    if any(re.fullmatch(r"-?\d+[.,]0+", value) for value in marked) and all(re.search(r"[.,]0+$", v) for v in marked):
        rewrite(reading, part, name, rf"regexp_replace({text}, '^(-?\d+)[.,]0+$', '\1')", f"{name} read without .0")


def restore_leading_zeros(reading: Reading, parts: Sequence[Part]) -> None:
    """Pads a key that is short in one file, where the files that kept their zeros agree on its width."""
    for kind in dict.fromkeys(KEYS.values()):
        columns = [(part, name) for part in parts for name in part.cells if _kind(part, name) == kind]
        shapes = [
            _shapes(part, name, part.sample if kind in ("person_id", "jurisdiction") else part.whole)
            for part, name in columns
        ]
        widths = _intact_widths(shapes)
        for (part, name), own in zip(columns, shapes, strict=True):
            _pad(reading, part, name, own, widths)
        if kind == "area":
            reading.area_widths = widths


def _kind(part: Part, name: str) -> str | None:
    return "area" if (part.table, name) == ("area_neighbors", "neighbor") else KEYS.get(name)


def restore_area_zeros(reading: Reading, survey: Part) -> None:
    _pad(reading, survey, "area", _shapes(survey, "area", survey.whole), reading.area_widths)


# For each geography (or None), the lengths of its keys of digits, and whether a key of that length starts with 0.
Shapes = dict[str | None, dict[int, bool]]


def _shapes(part: Part, name: str, rows: str) -> Shapes:
    text = part.cells[name].text
    geography = part.cells["geography"].text if "geography" in part.cells else "null"
    shapes: Shapes = {}
    for group, length, has_zero in part.rows(
        f"select {geography}, strlen({text}), bool_or({text} like '0_%') from {rows} "
        rf"where regexp_full_match({text}, '\d+') group by all"
    ):
        shapes.setdefault(group, {})[length] = has_zero
    return shapes


def _intact_widths(shapes: Sequence[Shapes]) -> dict[str | None, set[int]]:
    widths: dict[str | None, set[int]] = {}
    for group, lengths in (item for own in shapes for item in own.items()):
        if any(lengths.values()):
            widths.setdefault(group, set()).update(lengths)
    return widths


def _pad(reading: Reading, part: Part, name: str, own: Shapes, widths: dict[str | None, set[int]]) -> None:
    text = part.cells[name].text
    cases = []
    for group, lengths in own.items():
        intact = widths.get(group, set()) | widths.get(None, set())
        if group is None and not intact:
            # A survey names no geography, so it takes the one whose codes are as long as its longest.
            intact = set().union(*widths.values())
            intact = {max(lengths)} if max(lengths) in intact else intact
        if any(lengths.values()) or not intact:
            continue
        if len(intact) > 1:
            if min(lengths) < max(intact):
                reading.warn(
                    f"{part.place(name)} has no leading zeros, which {name} has in other files. If they were lost, "
                    "they cannot be restored, since the codes differ in length. Export the column as text."
                )
            continue
        (width,) = intact
        in_group = "true" if group is None else f"{part.cells['geography'].text} = {literal(group)}"
        is_short = rf"{in_group} and strlen({text}) < {width} and regexp_full_match({text}, '\d+')"
        if part.example(text, part.whole, is_short):
            cases.append(f"when {is_short} then lpad({text}, {width}, '0')")
    if cases:
        rewrite(reading, part, name, f"case {' '.join(cases)} else {text} end", f"{name} given back its leading zeros")
