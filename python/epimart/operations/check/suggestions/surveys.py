"""Sees a survey among the unread files, and the study that could be made of it."""

import re
from pathlib import PurePosixPath

from epimart.operations.check.suggestions import names, values
from epimart.operations.check.suggestions.drafts import Draft, draft_of
from epimart.project import INPUTS_SCHEMA
from epimart.reader.base.column_map import FILL_IN
from epimart.reader.base.names import clean_name, listed, name_key
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import ColumnSpec, TableSpec
from epimart.reader.discovery import SURVEYS
from epimart.reader.formats import table_stem
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part
from epimart.reader.presence import STUDIES
from epimart.reader.tables.families import YEAR

COLUMNS = (
    ColumnSpec("age", "double", required=True),
    ColumnSpec("sex", "text", required=True),
    ColumnSpec("weight", "double"),
    *(ColumnSpec(name, "text") for name in ("stratum", "psu", "area")),
)
PLACE = r"(code|fips|area|region|county|district|tract)$"
DISEASE = r"diab|asthma|copd|hyperten|heart|stroke|cancer|arthri"
YES_OR_NO = r"[01](\.0*)?|yes|no|true|false"
# Fewer values than this are more likely answers than places.
FEWEST_AREAS = 10


def is_survey(draft: Draft) -> bool:
    return draft.spec.name.startswith(f"{SURVEYS}/")


def draft_of_survey(reading: Reading, trial: Reading, file: str, stored: Part) -> Draft:
    draft = draft_of(trial, TableSpec(f"{SURVEYS}/{_name(reading, file)}", COLUMNS), file, stored)
    names.guess_columns(draft)
    if "area" not in draft.mapped().cells:
        places = [cell for cell in draft.spare(draft.mapped()) if re.search(PLACE, name_key(cell.header))]
        if place := next((cell for cell in places if len(draft.first_values(cell)) >= FEWEST_AREAS), None):
            draft.guess("area", place.header)
    values.guess_codes(draft)
    return draft


def study_of(survey: Draft, geography: str, has_population: bool) -> dict[str, str]:
    """A row of small_area_studies. Its guesses are added to the survey's notes."""
    spare = survey.spare(survey.mapped())
    outcomes = [clean_name(cell.header) for cell in spare if _is_yes_or_no(survey, cell)]
    outcome = next((name for name in outcomes if re.search(DISEASE, name)), FILL_IN)
    survey.notes.append(
        f"A study's outcome is a column of 1 and 0. {survey.file} has "
        + (f"{listed(outcomes)}." if outcomes else "none, so derive one in survey_recodes.")
    )
    name = survey.spec.name.removeprefix(f"{SURVEYS}/")
    study = {"study": name, "survey": name, "geography": geography, "year": FILL_IN, "outcome": outcome}
    study |= {"age_bands": "20;45;65", "class_variables": "sex"}
    if has_population:
        survey.notes.append(f"Write the year of the population in place of the study's {FILL_IN}.")
        return study
    years = _years(survey, spare)
    survey.notes.append(
        "There is no population table, so the study takes the survey's summed weights. "
        + (
            f"{survey.file} stacks {len(years)} years, and survey_years takes each one's weights to add up to "
            "everyone. If they do so only together, write 1."
            if len(years) > 1
            else "Its year is the one that the survey stands for."
        )
    )
    year = years[len(years) // 2] if years else FILL_IN
    return study | {"year": year, "population_from": "survey", "survey_years": str(len(years) or 1)}


def _name(reading: Reading, file: str) -> str:
    """The one that the studies ask for, or else the file's."""
    asked = " union ".join(f"select survey from {INPUTS_SCHEMA}.{table}" for table in STUDIES.values())
    found = reading.connection.execute(asked).fetchall()
    own = PurePosixPath(file).name
    return found[0][0] if len(found) == 1 else clean_name(table_stem(own) or own)


def _is_yes_or_no(survey: Draft, cell: Cell) -> bool:
    found = survey.first_values(cell)
    return len(found) == 2 and all(re.fullmatch(YES_OR_NO, value.lower()) for value in found)


def _years(survey: Draft, spare: list[Cell]) -> list[str]:
    """Those of the whole file, which is often sorted by year."""
    for cell in (cell for cell in spare if re.fullmatch(r"(survey)?(year|yr)", name_key(cell.header))):
        found = sorted(value.removesuffix(".0") for value in survey.stored.distinct(cell.text, survey.stored.scan))
        if all(re.fullmatch(YEAR, value) for value in found):
            return found
    return []
