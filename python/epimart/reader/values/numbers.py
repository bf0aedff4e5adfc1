"""Numbers, with either decimal mark and any thousands separator."""

import re
from collections.abc import Iterable

from epimart.errors import EpimartError
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.parts import Part
from epimart.sql import literal

FORMATS = {"decimal_point": "point", "decimal_comma": "comma"}
GAPS = " '’\u00a0\u202f\u2009"
PATTERNS = {
    "point": rf"[+−-]?(\d+\.?\d*|\.\d+|[1-9]\d{{0,2}}([,{GAPS}]\d{{3}})+(\.\d*)?)([eE][+-]?\d+)?",
    "comma": rf"[+−-]?(\d+,?\d*|,\d+|[1-9]\d{{0,2}}([.{GAPS}]\d{{3}})+(,\d*)?)([eE][+-]?\d+)?",
}
COUNTS = ("population", "deaths")
# SAS and Stata have 27 kinds of missing number.
SPECIAL_MISSING = r"\.[A-Za-z_]"


def number_text(text: str, mark: str) -> str:
    """The number with a decimal point and no separators, or NULL if the text is none."""
    # translate() deletes the characters that have no counterpart.
    theirs, ours = ("−,.", "-.") if mark == "comma" else ("−,", "-")
    plain = f"translate({text}, {literal(theirs + GAPS)}, {literal(ours)})"
    return f"case when regexp_full_match({text}, {literal(PATTERNS[mark])}) then {plain} end"


def are_mostly_numbers(values: Iterable[str | None]) -> bool:
    texts = [value.strip() for value in values if value]
    return 2 * sum(any(re.fullmatch(pattern, text) for pattern in PATTERNS.values()) for text in texts) > len(texts)


def without_special_missing(text: str) -> str:
    return f"case when not regexp_full_match({text}, '{SPECIAL_MISSING}') then {text} end"


def decimal_mark(reading: Reading, part: Part, name: str, is_whole: bool = False) -> str:
    """`point` or `comma`, decided once for the column."""
    cell = part.cells[name]
    if cell.format in FORMATS:
        return FORMATS[cell.format]
    if cell.was_numeric and not part.example(cell.text, part.sample, f"contains({cell.text}, ',')"):
        return "point"
    if reading.settings.decimal_mark != "auto":
        return reading.settings.decimal_mark
    proofs, undecided = _evidence(part, cell.text)
    if len(proofs) > 1:
        raise EpimartError(
            f"{part.place(name)} has both decimal points ({shown(proofs['point'])}) and decimal commas "
            f"({shown(proofs['comma'])}). Use one of them throughout."
        )
    if proofs or not undecided:
        return next(iter(proofs), "point")
    signs = {"," if "," in value else "." for value in undecided}
    if len(signs) == 1 and _are_thousands(part, name, undecided, is_whole):
        count = part.count(f"regexp_matches({cell.text}, '[.,]')")
        reading.remark(part.table, f"{name} read with thousands separators", count, part.name)
        return "point" if signs == {","} else "comma"
    # Where the comma is the decimal mark, it does not separate cells.
    if signs == {"."} and part.delimiter == ",":
        return "point"
    others = [other.text for other in part.cells.values() if other is not cell and not other.was_numeric]
    marks = {mark for text in others for mark in _evidence(part, text, only_numbers=True)[0]}
    if len(marks) == 1:
        return marks.pop()
    raise EpimartError(
        f"{part.place(name)}: {shown(undecided[0])} could have a decimal mark or a thousands separator. Set "
        "decimal_mark to point or comma, or give the column the format decimal_point or decimal_comma in column_map."
    )


def _are_thousands(part: Part, name: str, undecided: list[str], is_whole: bool) -> bool:
    """Whether values that all look like 1,234 are known to be over a thousand."""
    if is_whole:
        return not all(value.endswith("000") for value in undecided)
    if part.delimiter == ",":
        return "," in undecided[0] and name in COUNTS
    # As decimals, 1,230 would have been padded to three places, and then a bare 987 would have been too.
    text = part.cells[name].text
    has_bare = part.example(text, part.whole, rf"regexp_full_match({text}, '[1-9]\d{{0,2}}')") is not None
    return has_bare and any(value.endswith("0") for value in undecided)


def _evidence(part: Part, text: str, only_numbers: bool = False) -> tuple[dict[str, str], list[str]]:
    """A value that only one mark can read, for each mark, or else the values that both can."""
    marks = ", ".join(f"regexp_full_match(value, {literal(pattern)}) as {mark}" for mark, pattern in PATTERNS.items())
    marked = f"select distinct {text} as value from {part.whole} where contains({text}, '.') or contains({text}, ',')"
    point, comma, has_other = part.rows(
        "select min(value) filter (point and not comma), min(value) filter (comma and not point), "
        f"bool_or(not point and not comma) from (select value, {marks} from ({marked}))"
    )[0]
    if only_numbers and has_other:
        return {}, []
    if proofs := {mark: value for mark, value in (("point", point), ("comma", comma)) if value}:
        return proofs, []
    return {}, part.distinct(
        text, part.whole, rf"regexp_full_match({text}, '[+−-]?[1-9]\d{{0,2}}[.,]\d{{3}}(?i:e[+-]?\d+)?')"
    )
