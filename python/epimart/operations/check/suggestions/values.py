"""Sees what a column's values call for: totals to leave out, codes to translate, and stays among claims."""

import math
import re
from collections.abc import Mapping

from epimart.operations.check.suggestions.drafts import Draft
from epimart.reader.base.column_map import FILL_IN, KEEP, LEAVE_OUT
from epimart.reader.base.names import is_total, name_key
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part
from epimart.reader.tables.families import YEAR, usual_meaning
from epimart.reader.values import numbers
from epimart.reader.values.ages import Ages, parse_label

NO_COUNT = re.compile(r"\b(median|m[ée]dian|average|mean|moyen)\b", re.IGNORECASE)
CODED_AGES = re.compile(r"gr(ou)?p|cat|code|class")
# From 0-4 up to 80+, or up to 100+.
FIVE_YEAR_GROUPS = range(17, 22)
MOST_CODES = 30
# Publishers round each figure by itself.
ROUNDING = 0.001
KINDS_OF_RECORD = {
    "hospital_stays": r"inpatient|ip|hospital(i[sz]ation)?|stay",
    "physician_claims": r"professional|physician|carrier|medical|ambulatory|office",
}


def guess_totals(draft: Draft) -> None:
    part = draft.mapped()
    if "population" not in part.cells:
        return
    breakdowns = [name for name in part.cells if not draft.spec.has(name) and name != "age_group"]
    for name in [name for name in ("sex", "area", "jurisdiction") if name in part.cells] + breakdowns[:MOST_CODES]:
        sums = _sums(part, part.cells[name])
        totals = [label for label in sums if is_total(label)]
        if name == "sex":
            totals += [label for label in _sum_of_the_rest(sums) if usual_meaning(name, label) not in ("F", "M")]
        elif name == "area":
            # One of a few small areas may equal the rest by chance.
            totals += [label for label in _sum_of_the_rest(sums) if sums[label] > 10_000]
        if len(sums) > len(set(totals)):
            _leave_out(draft, part, part.cells[name], totals)
        elif name == "sex" and totals:
            draft.notes.append(f"{draft.file} has both sexes together, and {draft.spec.name} needs each by itself.")
    if name := next((name for name in ("age_group", "age_from", "age") if name in part.cells), ""):
        _guess_ages(draft, part, name)


def guess_codes(draft: Draft) -> None:
    """No guess at these is safe: 1 is female in some files, and a year's code says nothing."""
    part = draft.mapped()
    rows = f"(from {part.scan} limit {part.sample_rows})" if part.sample_rows else part.scan
    for name, meaning in (("sex", "F or M"), ("year", "the year")):
        if name not in part.cells or part.cells[name].untranslated:
            continue
        values = part.distinct(part.cells[name].text, rows, most=MOST_CODES + 1)
        if 0 < len(values) <= MOST_CODES and all(value.isdigit() and not re.fullmatch(YEAR, value) for value in values):
            for value in sorted(values, key=int):
                draft.guess(name, None, value, FILL_IN)
            draft.notes.append(
                f"{part.place(name)} has codes. Write {meaning} in place of {FILL_IN}, as the file's documentation "
                "gives it."
            )


def guess_kind_of_record(draft: Draft) -> None:
    """For a file that holds both claims and stays."""
    columns = [cell for cell in draft.stored.columns if re.search("type|class|setting|kind|tob", name_key(cell.header))]
    for cell in columns:
        values = draft.first_values(cell)
        words = [value for value in values if re.fullmatch(KINDS_OF_RECORD[draft.spec.name], value.lower())]
        # On a UB-04 form, the type of a hospital's inpatient bill starts with 11.
        if draft.spec.name == "hospital_stays" and re.search("bill|^tob$", name_key(cell.header)):
            words += sorted({f"{value[:-1]}*" for value in values if re.fullmatch(r"0?11\w", value)})
        if words and len(values) > 1:
            draft.guess(None, cell.header, ";".join(words), KEEP)
            return
    draft.guess(None, columns[0].header if columns else FILL_IN, FILL_IN, KEEP)
    draft.notes.append(f"{draft.file}: fill in the column and the values that mark a row of {draft.spec.name}.")


def repeats_ages(draft: Draft) -> bool:
    part = draft.mapped()
    cell = ", ".join(cell.text for name, cell in part.cells.items() if name != "population")
    return bool(part.rows(f"select {cell}, count(*) from {part.scan} group by all having count(*) > 1 limit 1"))


def _guess_ages(draft: Draft, part: Part, name: str) -> None:
    cell = part.cells[name]
    sums = _sums(part, cell)
    if sums.pop("", None) == 0:
        draft.guess(None, cell.header, None, LEAVE_OUT)
    is_coded = name == "age_group" and CODED_AGES.search(name_key(cell.header)) and all(map(str.isdigit, sums))
    if is_coded and not cell.untranslated and 0 < len(sums) <= MOST_CODES:
        totals = _sum_of_the_rest(sums)
        codes = sorted((code for code in sums if code not in totals), key=int)
        if int(codes[0]) <= 1 and int(codes[-1]) < MOST_CODES:
            _leave_out(draft, part, cell, totals)
            _guess_age_codes(draft, part, codes)
        return
    groups = {ages: label for label in sums if (ages := parse_label(label))}
    broad = [label for ages, label in groups.items() if _is_made_of_others(ages, groups, sums)]
    _leave_out(
        draft, part, cell, [label for label in sums if is_total(label) or NO_COUNT.search(label) or label in broad]
    )


def _guess_age_codes(draft: Draft, part: Part, codes: list[str]) -> None:
    # Codes from 0 may give infants a group of their own.
    is_usual = len(codes) in FIVE_YEAR_GROUPS and list(map(int, codes)) == list(range(1, len(codes) + 1))
    for position, code in enumerate(codes):
        label = f"{5 * position}+" if code == codes[-1] else f"{5 * position} to {5 * position + 4}"
        draft.guess("age_group", None, code, label if is_usual else FILL_IN)
    draft.notes.append(
        f"{part.place('age_group')} seems to have codes, which would be read as single years of age. "
        + ("Five-year groups are assumed: see" if is_usual else "Write groups such as 20 to 24, from")
        + " the file's documentation."
    )


def _sums(part: Part, cell: Cell) -> dict[str, float]:
    """The population of each of the column's values, where an empty one is ''."""
    text = part.cells["population"].text
    point, comma = (numbers.number_text(text, mark) for mark in numbers.PATTERNS)
    number = rf"if(regexp_full_match({text}, '\d+(\.\d{{3}})+'), {comma}, coalesce({point}, {comma}))"
    query = f"select coalesce({cell.text}, ''), coalesce(sum(try_cast({number} as double)), 0) from {part.scan}"
    return dict(part.rows(f"{query} group by 1 order by 1"))


def _sum_of_the_rest(sums: Mapping[str, float]) -> list[str]:
    half = sum(sums.values()) / 2
    is_possible = sum(total > 0 for total in sums.values()) > 2
    return [label for label, total in sums.items() if is_possible and abs(total - half) < 1]


def _is_made_of_others(ages: Ages, groups: Mapping[Ages, str], sums: Mapping[str, float]) -> bool:
    """Whether narrower groups cover the ages, and hold the same people."""
    reached = {ages[0]: 0.0}
    for first, last in sorted(groups, key=lambda group: group[0]):
        if first in reached and (first, last) != ages:
            reached[-1 if last is None else last + 1] = reached[first] + sums[groups[first, last]]
    end = -1 if ages[1] is None else ages[1] + 1
    return end in reached and math.isclose(reached[end], sums[groups[ages]], rel_tol=ROUNDING)


def _leave_out(draft: Draft, part: Part, cell: Cell, labels: list[str]) -> None:
    """A choice of rows is about one stored column, before it is translated."""
    if labels and cell.untranslated:
        pairs = part.rows(f"select distinct {cell.untranslated}, {cell.text} from {part.scan} order by 1")
        labels = [stored for stored, label in pairs if label in labels]
    if labels and any(cell.header == stored.header for stored in part.columns):
        draft.guess(None, cell.header, ";".join(dict.fromkeys(labels)), LEAVE_OUT)
