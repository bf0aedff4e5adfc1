"""Guesses which of a file's columns are ours, by what agencies and publishers call them."""

import re
from collections.abc import Sequence

from epimart.operations.check.suggestions.drafts import Draft
from epimart.reader.base.column_map import header_named
from epimart.reader.base.names import name_key, near_miss
from epimart.reader.base.specs import ColumnSpec
from epimart.reader.parts.cells import Cell
from epimart.reader.tables.headers import OTHER_NAMES
from epimart.reader.values.numbers import are_mostly_numbers

DATE = "(date|dt)"
# Patterns for name keys, the likeliest first.
LIKELY = {
    "person_id": [
        r"^(person|patient|pat|pt|subject)(id|key|no|num|number)?$",
        r"^(member|mbr|bene(ficiary)?|enrol+ee|client|recipient|study)(id|key|no|num|number)$",
        r"^(phn|hcn|ikn|nam|mrn|nhsnumber|healthcard(no|number)?)$",
        r"^id$",
    ],
    "sex": [r"^(gender|sexe|genre)$", r"^(pat(ient)?|member|bene)?(sex|gender)\w{0,8}$"],
    "birth_date": [r"birth|^dob$|^b(r?th)?(date|dt)$|naiss"],
    "coverage_start": [r"^(cov\w*|elig\w*|enrol\w*|reg\w*)?(start|begin|eff|from)|^(date)?(de)?debut"],
    "service_date": [
        rf"^(serv\w*|svc|visit|encounter){DATE}$|^dateof(service|visit)$|^dos$",
        rf"^(claim|clm)?(start|from){DATE}$",
    ],
    "admission_date": [rf"^ad(m\w*)?{DATE}$|^date(of|d)?admission$", rf"^(claim|clm)(start|from){DATE}$"],
    "discharge_date": [OTHER_NAMES["discharge_date"], rf"^(claim|clm)(end|thru){DATE}$"],
    "diagnosis_1": [r"^(icd\d*)?(dx|diag|diagnosis|diagnostic|dgns|icd)(code|cd)?\d*$"],
    "procedure_1": [r"^(icd\d*)?(px|proc|procedure|prcdr|intervention)(code|cd)?\d*$"],
    "area": [
        r"^(geog?(id|code)|fips|(area|county|district|lga|zone)(id|code|fips))$",
        r"^(geo|county|district|municipality|zone|location)$",
    ],
    "name": [r"^(geog?(desc|name)|(area|cty|county|district)name)$"],
    "year": [r"^(refdate|yr|annee|time|timeperiod|period|(ref|census|calendar)year)$"],
    "age_group": [r"^(age(group|grp|gp|band|cat\w*|class)|groupedage)\d*$"],
    "age": [r"^age(group|years?)?\d*$"],
    "weight": [r"^(sampl\w*|survey|final|per(son)?|design)(weight|wgt|wt)", r"(?<!body)(?<!birth)wg?t$", r"^[rp]wg?t"],
    "stratum": [r"^strat(?!eg)|^ststr$|^varstr$|^sdmvstra$"],
    "psu": [r"psu$|^cluster(id)?$"],
    "prevalent_cases": [r"^(n|num|prev\w*|total)?cases$"],
    "incident_cases": [r"^(new|inc\w*)cases$"],
    "condition": [r"^(disease|maladie)$"],
    "jurisdiction": [r"^(region|prov|province|state|territory|geo|geography|area|county|district)$"],
    "population": [r"^(pop|totpop|totalpop\w*|popestimate|value|valeur|obsvalue|persons|count|estimate)$"],
}
# A registry's state is no jurisdiction unless the claims have it too.
NOT_GUESSED = ("jurisdiction",)


def guess_columns(draft: Draft) -> None:
    part = draft.mapped()
    spare = draft.spare(part)
    for column in draft.spec.columns:
        name = "age_group" if column.name == "age_from" else column.name
        if {name, column.name} & set(part.cells) or (name in NOT_GUESSED and not draft.spec.has("prevalent_cases")):
            continue
        found = _likely(draft, column, name, spare)
        if not found:
            continue
        stem = re.sub(r"\d+$", "", found.header)
        series = [cell for cell in spare if re.fullmatch(rf"{re.escape(stem)}\d+", cell.header)]
        if column.numbered and len(series) > 1:
            draft.guess(name.replace("1", "*"), f"{stem}*")
        elif name == "area" and (whole := _county_with_its_state(draft, found, spare)):
            draft.guess(name, value=whole)
        else:
            draft.guess(name, found.header)
        spare.remove(found)


def _likely(draft: Draft, column: ColumnSpec, name: str, spare: Sequence[Cell]) -> Cell | None:
    patterns = LIKELY.get(name) or ([OTHER_NAMES[name]] if name in OTHER_NAMES else [])
    found = [cell for pattern in patterns for cell in spare if re.search(pattern, name_key(cell.header))]
    misspelled = near_miss(name, [cell.header for cell in spare], cutoff=0.85)
    found += [cell for cell in spare if cell.header == misspelled]
    return next((cell for cell in found if _could_hold(column, draft.first_values(cell))), None)


def _could_hold(column: ColumnSpec, values: Sequence[str]) -> bool:
    """BIRTHPLACE is no birth_date, nor death_flag a death_date."""
    if column.data_type == "date":
        return 2 * sum(len(re.findall(r"\d", value)) >= 4 for value in values) >= len(values)
    return column.data_type != "double" or not values or are_mostly_numbers(values)


def _county_with_its_state(draft: Draft, county: Cell, spare: Sequence[Cell]) -> str | None:
    """County numbers start again in each state."""
    header = header_named("state", [cell.header for cell in spare])
    cells = [county, *(cell for cell in spare if cell.header == header)]
    if name_key(county.header) != "county" or header is None:
        return None
    are_codes = all(value.isdigit() for cell in cells for value in draft.first_values(cell))
    return f"{{{header}}}{{{county.header}}}" if are_codes else None
