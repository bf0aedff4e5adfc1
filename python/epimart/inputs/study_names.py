"""For `epimart check`: whether the surveys and variables that the studies name exist."""

from epimart.inputs.discovery import SURVEYS
from epimart.inputs.names import clean_name, listed, near_miss, shown
from epimart.inputs.presence import STUDIES
from epimart.inputs.reading import Reading
from epimart.inputs.surveys import CATALOG, NAMING_COLUMNS, SCHEMA, mentioned_names


def check_study_names(reading: Reading) -> None:
    execute = reading.connection.execute
    surveys = [table.removeprefix(f"{SURVEYS}/") for table in reading.files if table.startswith(f"{SURVEYS}/")]
    geographies = [name for (name,) in execute(f"select distinct geography from {SCHEMA}.areas order by 1").fetchall()]
    for table in STUDIES.values():
        query = f"select study, survey, geography, [{NAMING_COLUMNS[table]}] from {SCHEMA}.{table}"
        for study, survey, geography, cells in execute(query).fetchall():
            place = f"{table}, study {study}"
            _check_name(reading, place, "geography", geography, [name for name in geographies if name])
            _check_name(reading, place, "survey", survey, surveys)
            files = execute(f"select columns || headers from {CATALOG} where survey = ?", [survey]).fetchall()
            # A file that could not be read may hold the variable.
            if files and len(files) == len(reading.files[f"{SURVEYS}/{survey}"]):
                known = sorted(mentioned_names(reading, survey)[1].union(*(names for (names,) in files)) - {""})
                for name in ["age", "sex", *(name for cell in cells if cell for name in cell.split(";"))]:
                    _check_name(reading, f"{place}, survey {survey}", "variable", clean_name(name), known)


def _check_name(reading: Reading, place: str, kind: str, name: str | None, known: list[str]) -> None:
    if name and known and name not in known:
        meant = near_miss(name, known, cutoff=0.6)
        cure = f"Did you mean {meant}?" if meant else f"Name one of {listed(known)}, or add it."
        reading.error(f"{place}: there is no {kind} {shown(name)}. {cure}")
