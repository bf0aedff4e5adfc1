"""The small tables without which a survey or a population that was found would still not be built."""

from collections.abc import Sequence

from epimart.operations.check.suggestions import surveys
from epimart.operations.check.suggestions.constants import only_value
from epimart.operations.check.suggestions.drafts import Draft
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import table_specs
from epimart.reader.discovery import SURVEYS
from epimart.reader.presence import CLAIMS, COUNTS, STUDIES

Rows = list[list[str]]


def companion_files(reading: Reading, drafts: Sequence[Draft]) -> dict[str, Rows]:
    """Each file's rows, from its header on. The reasons are added to the drafts' notes."""
    by_table = {draft.spec.name.split("/")[0]: draft for draft in drafts}
    tables = {*by_table, *(table.split("/")[0] for table in reading.files)}
    if not tables.isdisjoint(STUDIES.values()):
        return {}
    if (survey := by_table.get(SURVEYS)) and "area" in survey.mapped().cells:
        study = surveys.study_of(survey, only_value(survey, "geography"), "area_population" in tables)
        return {f"{STUDIES['small_area']}.csv": [list(study), list(study.values())]}
    if (population := by_table.get("area_population")) and SURVEYS not in tables:
        population.notes.append(
            "A population gives no estimate without a survey and a study. Until you have them, their headers let it "
            "be built."
        )
        return {**_header(STUDIES["risk_groups"]), f"{SURVEYS}/survey.csv": [["age", "sex", "weight"]]}
    has_method = not tables.isdisjoint({*CLAIMS, *COUNTS, SURVEYS}) or reading.settings.input_layout != "epimart"
    if (standard := by_table.get("standard_populations")) and not has_method:
        standard.notes.append(
            "A standard gives no rate without counts or claims. Until you have them, the counts' header lets it be "
            "built. To use it, name it as standard_population in settings.yml."
        )
        return _header("aggregate_counts")
    return {}


def _header(table: str) -> dict[str, Rows]:
    return {f"{table}.csv": [[column.name for column in table_specs()[table].columns if column.required]]}
