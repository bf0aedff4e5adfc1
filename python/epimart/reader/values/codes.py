"""Mends diagnosis and procedure codes that were once taken for numbers."""

import re

from epimart.errors import EpimartError
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.mending import rewrite
from epimart.reader.parts.parts import Part

FORMATTED = re.compile(r"[1-9]\d?[., \u202f]\d{3}|\d[.,]\d+[eE]\+\d+")
# The models judge each code exactly. SNOMED CT's are long numbers, which a code set can list.
CODE_LIKE = r"[A-Za-z0-9., -]{1,8}|\d{9,18}"
SEVERAL_CODES = r"([A-Za-z\d]\d\d[\d.]*)([,;|/ ]+[A-Za-z\d]\d\d[\d.]*)+"


def mend_code(reading: Reading, part: Part, name: str) -> None:
    """An ICD-9 diagnosis has three digits before its dot, and a procedure has two."""
    cell = part.cells[name]
    width = 2 if re.search("procedure|prcdr", name) else 3
    codes = part.distinct(cell.text, part.sample)
    _check_shapes(reading, part, name, codes)
    numbers = [code for code in codes if re.fullmatch(r"\d+([.,]\d+)?", code) and not FORMATTED.fullmatch(code)]
    if not numbers:
        return
    if any("," in code for code in numbers):
        point = rf"regexp_replace({cell.text}, '^(\d+),(\d+)$', '\1.\2')"
        rewrite(reading, part, name, point, f"{name} read with a dot for its comma")
    pieces = [re.split("[.,]", code) for code in numbers]
    all_end_in_zero = len(numbers) == len(codes) and all(piece[1:] == ["0"] for piece in pieces)
    has_long_stem = any(len(piece[0]) > width and piece[1:] == ["0"] for piece in pieces)
    # 250.0 alone is a real code. It is damage when every code has the .0, or one that cannot have it does.
    if has_long_stem or (all_end_in_zero and len(codes) > 2):
        whole = rf"regexp_replace({part.cells[name].text}, '^(\d+)\.0$', '\1')"
        rewrite(reading, part, name, whole, f"{name} read without .0")
        pieces = [piece[:1] if piece[1:] == ["0"] else piece for piece in pieces]
    lacks_dots = any(len(piece[0]) > width for piece in pieces)
    # Numbers have no leading zeros, so beside such a code a short one is a stray.
    has_kept_zeros = not cell.was_numeric and any(re.fullmatch(r"0\d+(\.\d+)?", code) for code in codes)
    is_short = any(len(piece[0]) < width and piece != ["0"] for piece in pieces)
    is_short = is_short and not (has_kept_zeros and lacks_dots)
    if is_short and not lacks_dots:
        text = part.cells[name].text
        padded = rf"repeat('0', {width} - strlen(split_part({text}, '.', 1))) || {text}"
        sql = rf"case when regexp_full_match({text}, '\d{{1,{width - 1}}}(\.\d+)?') then {padded} else {text} end"
        rewrite(reading, part, name, sql, f"{name} given back its leading zeros")
    if cell.was_numeric or is_short:
        if lacks_dots:
            loss = "leading zeros cannot be restored (0420 has become 420, another disease)"
        elif any(piece[1:] for piece in pieces):
            loss = "trailing zeros cannot be restored (36.10 has become 36.1)"
        else:
            return
        reading.warn(f"{part.place(name)} has codes that were stored as numbers, so {loss}. Export them as text.")
        count = part.count(f"{cell.text} is not null")
        reading.remark(part.table, f"{name} was stored as numbers and may have lost zeros", count, part.name)


def _check_shapes(reading: Reading, part: Part, name: str, codes: list[str]) -> None:
    """A value that is no code matches no condition, which would lower the rates without a word."""
    formatted = [code for code in codes if FORMATTED.fullmatch(code)]
    if 10 * len(formatted) > len(codes):
        raise EpimartError(
            f"{part.place(name)}: {shown(formatted[0])} is a code that was formatted as a number. Export it as text."
        )
    if lists := [code for code in codes if re.fullmatch(SEVERAL_CODES, code)]:
        reading.warn(
            f"{part.place(name)}: {shown(lists[0])} looks like several codes, and only the first can count. "
            "Give each a numbered column of its own."
        )
    odd = [code for code in codes if code in formatted or not re.fullmatch(CODE_LIKE, code)]
    if name.startswith("diagnosis") and (odd := [code for code in odd if code not in lists]):
        reading.warn(
            f"{part.place(name)}: {shown(odd[0])} is not shaped like an ICD code, so it matches no ICD list. "
            "If it should count, translate it in column_map."
        )


def check_listed_codes(part: Part, name: str) -> None:
    """A code in a list stands for all that start with it, so a guess here would change a definition."""
    text = part.cells[name].text
    system = f"replace(lower({part.cells['code_system'].text}), '-', '')"
    # A procedure has two digits before its dot, so 84.1 is whole.
    is_short = rf"regexp_full_match({text}, case {system} when 'icd9' then '\d\d?(\.\d+)?' else '\d\.\d+' end)"
    if short := part.example(text, part.whole, f"{system} in ('icd9', 'ccp', 'icd9_procedure') and {is_short}"):
        raise EpimartError(
            f"{part.place(name)}: {shown(short)} is too short for a code, and may have lost a leading zero. "
            "Write it in full (042), or as a range (420 to 429)."
        )
    numbers = part.distinct(text, part.whole, rf"regexp_full_match({text}, '\d+([.,]\d+)?')")
    ends_whole_code = f"{text} like '%.0' and {part.cells['code_from'].text} not like '%.%'"
    is_suspect = len(numbers) > 2 or part.example(text, part.whole, ends_whole_code)
    if is_suspect and numbers and all(re.search(r"[.,]0$", code) for code in numbers):
        whole = numbers[0][:-2]
        raise EpimartError(
            f"{part.place(name)}: every number ends in .0, as {shown(numbers[0])} does, which a spreadsheet may have "
            f"added. Write {whole} for the whole category, or {whole}0 for its subdivision 0."
        )
