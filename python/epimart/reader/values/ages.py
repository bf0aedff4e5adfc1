"""Age groups written as labels."""

import re
import unicodedata
from datetime import timedelta

from epimart.errors import EpimartError
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.base.spellings import one_of
from epimart.reader.parts.parts import Part
from epimart.reader.values.dates.serials import ORIGINS
from epimart.reader.values.dates.shapes import MONTH_NUMBERS
from epimart.sql import literal

Ages = tuple[int, int | None]
FILLER = re.compile(r"\b(years?|yrs?|ans?|old|aged?|ages|of|de|d)\b|['’]")
TOTALS = re.compile(r"(all|total|tous|tout|ensemble)\b")


def parse_label(label: str) -> Ages | None:
    """`20-24` gives (20, 24), and `85 years and over` gives (85, None)."""
    spaced = re.sub(r"(?<!\d)_|_(?!\d)", " ", _folded(label))
    text = " ".join(FILLER.sub(" ", spaced).split())
    if found := re.fullmatch(r"(\d{1,3})(\.0+)?", text):
        return int(found[1]), int(found[1])
    if found := re.fullmatch(r"(\d{1,3}) ?(?:[-–—−_ ]|to|a) ?(\d{1,3})", text):
        return (int(found[1]), int(found[2])) if int(found[1]) <= int(found[2]) else None
    if found := re.fullmatch(r"(\d{1,3}) ?(?:(?:and|or|&|et|ou) )?(?:\+|plus|over|older|above|more|up)", text):
        return int(found[1]), None
    if found := re.fullmatch(r"(?:>=|≥|ge) ?(\d{1,3})", text):
        return int(found[1]), None
    if found := re.fullmatch(r"(?:<|lt|under|less than|moins) ?([1-9]\d{0,2}|un|one)", text):
        return 0, (int(found[1]) if found[1].isdigit() else 1) - 1
    return None


def label_bounds(reading: Reading, part: Part, name: str) -> tuple[str, str]:
    """SQL for the first and the last age of the labels in a column."""
    text = part.cells[name].text
    labels = part.distinct(text, part.whole, most=2000)
    groups = {label: ages for label in labels if (ages := parse_label(label))}
    dates = {label: _before_it_was_a_date(label) for label in labels if label not in groups}
    known = [*groups.values(), *(ages for candidates in dates.values() for ages in candidates)]
    for label, candidates in dates.items():
        fitting = [ages for ages in candidates if _fits(ages, known, list(groups.values()))]
        if len(fitting) != 1:
            cause = "is not an age or an age group. Write it as 20 to 24 or 85+, or translate it in column_map"
            if candidates:
                cause = "is a date that a spreadsheet made of an age group. Write it as 5 to 9, or translate it in "
                cause += "column_map"
            if TOTALS.match(_folded(label)):
                cause = "is a total, which would count people twice. Leave those rows out in column_map"
            raise EpimartError(f"{part.place(name)}: {shown(label)} {cause}.")
        groups[label] = fitting[0]
    if dates:
        count = part.count(one_of(text, dates))
        reading.remark(part.table, "age groups restored from dates", count, part.name)

    def bound(end: int) -> str:
        # A CASE would repeat the column's own SQL for each label, which takes long to plan where that is translated.
        bounds = ", ".join("null" if ages[end] is None else str(ages[end]) for ages in groups.values())
        return (
            f"list_extract([{bounds}]::integer[], list_position([{', '.join(map(literal, groups))}]::text[], {text}))"
        )

    return bound(0), bound(1)


def open_group_as_age(part: Part, name: str, sql: str) -> str:
    """Surveys write the ages at the top as `85+`, which reads as 85."""
    text = part.cells[name].text
    labels = part.distinct(text, part.whole, rf"not regexp_full_match({text}, '[\d.,]+')", most=100)
    groups = {label: ages for label in labels if (ages := parse_label(label))}
    # Among age groups, 65+ is not an age either. Recodes take those as they are written.
    if any(last not in (first, None) for first, last in groups.values()) or not groups:
        return sql
    cases = "".join(f"when {literal(label)} then '{first}' " for label, (first, _) in groups.items())
    return f"case {text} {cases}else {sql} end"


def _folded(label: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", label.lower()) if not unicodedata.combining(c))


def _before_it_was_a_date(label: str) -> set[Ages]:
    """Excel takes 5-9 for 9 May or 5 September, and 10-14 for 14 October or October 2014."""
    words = re.findall(r"[a-z]+|\d+", re.sub(r"[ t]\d\d?:\d\d.*", "", _folded(label)))
    numbers = [int(word) if word.isdigit() else MONTH_NUMBERS.get(word, 0) for word in words]
    if len(numbers) == 1 and 36_526 <= numbers[0] < 60_000:
        day = ORIGINS["excel"] + timedelta(numbers[0])
        numbers = [day.year, day.month, day.day]
    if len(numbers) not in (2, 3) or 0 in numbers or (len(numbers) == 2 and all(map(str.isdigit, words))):
        return set()
    if len(numbers) == 2:
        pairs = [sorted(number % 100 for number in numbers)]
    else:
        year, rest = (numbers[0], numbers[1:]) if numbers[0] > 31 else (numbers[2], numbers[:2])
        pairs = [sorted(rest), *([[max(rest), year % 100]] if 1 in rest else [])]
    return {(first, last) for first, last in pairs if first < last and first <= 12}


def _fits(ages: Ages, known: list[Ages], certain: list[Ages]) -> bool:
    """A restored group must be followed by another, and must not cut into one that was left as written."""
    first, last = ages
    assert last is not None
    overlaps = any(
        start <= last and first <= (999 if end is None else end) and (start, end) != ages for start, end in certain
    )
    follows = first <= min(start for start, _ in known) or any(end == first - 1 for _, end in known)
    return follows and not overlaps and any(start == last + 1 for start, _ in known)
