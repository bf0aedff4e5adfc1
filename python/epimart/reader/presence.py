"""Checks that each method has all of its tables or none, and that nothing in the folder was overlooked."""

from collections.abc import Collection
from contextlib import closing

from epimart.project import INPUTS_SCHEMA
from epimart.reader import discovery
from epimart.reader.base.cdm_tables import CDM_TABLES
from epimart.reader.base.names import clean_name, listed, near_miss
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import TableSpec, table_specs
from epimart.reader.formats import table_stem
from epimart.reader.tables import declared
from epimart.settings import catalog

CLAIMS = ("registry", "physician_claims", "hospital_stays")
COUNTS = ("submissions", "aggregate_counts")
SHARED_BY_SURVEY_METHODS = ("surveys", "areas", "area_population")
STUDIES = {"risk_groups": "risk_group_studies", "small_area": "small_area_studies"}


def check_presence(reading: Reading, specs: Collection[TableSpec]) -> None:
    present = {table.split("/")[0] for table in reading.files}
    layout = [spec for spec in specs if spec.layout]
    claims = [spec.name for spec in layout if _is_needed(reading, spec)] or list(CLAIMS)
    if layout or present & set(claims):
        _require(reading, f"The layout {layout[0].layout}" if layout else "The claims method", claims, present, specs)
    elif present.isdisjoint(COUNTS):
        reading.absent_methods.append("claims")
    for method, studies in STUDIES.items():
        if studies in present:
            _require(reading, f"The {method} method", ("surveys", "areas"), present, specs)
        else:
            reading.absent_methods.append(method)
    if (orphans := present & set(SHARED_BY_SURVEY_METHODS)) and not present & set(STUDIES.values()):
        hints = "".join(_hint(reading, studies) for studies in STUDIES.values())
        reading.error(
            f"There is {listed(sorted(orphans))}, but neither risk_group_studies nor small_area_studies to say what "
            f"to estimate.{hints} Add one of them."
        )
    if len(reading.absent_methods) == 1 + len(STUDIES) and not reading.errors:
        if hint := _layout_hint(reading):
            reading.error(hint)
            return
        reading.error(
            f"{reading.folder or 'input_models'} has no method's tables, such as registry.csv, aggregate_counts.csv "
            f"or surveys/.{''.join(_hint(reading, table) for table in CLAIMS)} "
            "`epimart init DIR` writes a starter folder, and with `--method small_area`, one for a survey."
        )
    absent = [spec.name for spec in specs if spec.name not in present]
    for entry in discovery.unused_entries(reading):
        stem = table_stem(entry.name) or entry.name
        if reading.settings.input_layout == "omop" and clean_name(stem) in CDM_TABLES:
            continue
        # An export has many files that we do not read, such as Synthea's claims.csv, so a name must be closer.
        meant = near_miss(stem, [*absent, *present], cutoff=0.85 if layout else 0.75)
        if meant or not layout:
            hint = f" If it belongs to {meant}, rename it, or move it into a folder {meant}/." if meant else ""
            reading.warn(f"{entry.name} is not an input table, and is not read.{hint}")


def check_population(reading: Reading) -> None:
    """Needs the studies' views, since a study may take its population from the survey."""
    for method, studies in STUDIES.items():
        if studies not in reading.files or "area_population" in reading.files:
            continue
        needing = f"from {INPUTS_SCHEMA}.{studies} where lower(population_from) is distinct from 'survey'"
        with reading.collecting(studies):
            if reading.connection.execute(needing).fetchall():
                reading.error(
                    f"The {method} method needs the table area_population, which is missing."
                    f"{_hint(reading, 'area_population')} Add area_population.csv, or name its files in column_map. "
                    f"To take the survey's summed weights instead, give {studies} the column population_from with "
                    "the value survey."
                )


def _is_needed(reading: Reading, spec: TableSpec) -> bool:
    return getattr(reading.settings, spec.only_with) if spec.only_with else not spec.optional


def _require(
    reading: Reading, who: str, tables: Collection[str], present: set[str], specs: Collection[TableSpec]
) -> None:
    patterns = {spec.name: spec.file_pattern for spec in specs}
    for table in (table for table in tables if table not in present):
        cure = f"Add {table}.csv (a header alone will do if there are no rows), or name its files in column_map."
        if table == discovery.SURVEYS or patterns.get(table):
            cure = f"Add {patterns.get(table) or 'surveys/<survey>.csv'}."
        reading.error(f"{who} needs the table {table}, which is missing.{_hint(reading, table)} {cure}")


def _hint(reading: Reading, table: str) -> str:
    entry = discovery.lookalike(reading, table)
    return f" Is {entry} meant to be {table}? Check its name and format." if entry else ""


def _layout_hint(reading: Reading) -> str:
    """Names the layout whose files are here. Anyone may have a patients.csv, so it must have the columns too."""
    probe = Reading(reading.connection, reading.folder, reading.scratch, is_preview=True)
    with closing(probe.archives):
        for layout in catalog()["input_layout"].choices[1:]:
            for spec in table_specs(layout).values():
                files = discovery.find_table(probe, spec)
                parts = declared.open_table(probe, spec, files[:1])
                for part in parts:
                    part.close()
                if parts:
                    return (
                        f"{files[0].name} is in another layout, so set input_layout to {layout}: put the line "
                        f"`input_layout: {layout}` in a file settings.yml in the folder."
                    )
    return ""
