"""Guesses at one file, and at which of the folder's unread files are the tables that it lacks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from epimart.operations.check.suggestions import constants, families, names, surveys, values
from epimart.operations.check.suggestions.drafts import Draft, draft_of, open_whole
from epimart.reader import discovery
from epimart.reader.base.column_map import LEAVE_OUT
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import TableSpec, table_specs
from epimart.reader.listing import is_table_file, loose_files, with_members
from epimart.reader.parts.parts import Part
from epimart.reader.presence import CLAIMS, STUDIES

MOST_FILES = 20
PERSON, COVERAGE = {"sex", "birth_date"}, {"coverage_start"}


def guess_file(draft: Draft) -> bool:
    """False if the user's own rows cannot be applied, which the reader has reported."""
    with draft.reading.collecting(draft.file):
        if draft.spec.has("population"):
            families.give_up_rival_sources(draft)
        names.guess_columns(draft)
        if draft.spec.has("population"):
            families.guess_family(draft)
        constants.guess_constants(draft)
        values.guess_totals(draft)
        values.guess_codes(draft)
        return True
    return False


def lacking(draft: Draft) -> set[str]:
    """The required columns that neither the user's rows nor the guesses give."""
    given = set(draft.mapped().cells)
    given |= {"age_from", "age_to"} if "age_group" in given else set()
    return {column.name for column in draft.spec.columns if column.required} - given


def drafts_of_unread_files(reading: Reading, trial: Reading, own: Sequence[Draft]) -> Iterator[Draft]:
    """`own` has the drafts of files that already belong to a table."""
    specs = table_specs()
    has_claims = not set(CLAIMS).isdisjoint(reading.files)
    unread = dict(_unread_files(reading, trial))

    def fitting(spec: TableSpec, may_lack: frozenset[str] | set[str] = frozenset()) -> list[Draft]:
        drafts = [draft_of(trial, spec, name, part) for name, part in unread.items()]
        found = [draft for draft in drafts if guess_file(draft) and lacking(draft) <= may_lack]
        # Files of one shape are a table's years. Of other shapes, there is no telling which is meant.
        return [draft for draft in found if _headers(draft) == _headers(found[0])]

    # A layout reads such files better than a map does.
    if reading.settings.input_layout == "epimart" and not any("set input_layout" in one for one in reading.errors):
        records = [one for table in CLAIMS[1:] if table not in reading.files for one in fitting(specs[table])]
        yield from records
        for draft in records:
            unread.pop(draft.file, None)
        registry = [lacking(draft) for draft in own if draft.spec.name == "registry"]
        if "registry" not in reading.files:
            people, coverage = fitting(specs["registry"], COVERAGE), fitting(specs["registry"], PERSON)
            yield from fitting(specs["registry"]) or (people + coverage if people and coverage else [])
        elif registry and (needed := set.intersection(*registry)) and (needed <= PERSON or needed == COVERAGE):
            yield from fitting(specs["registry"], (PERSON | COVERAGE) - needed)
    is_for_claims = has_claims and not any(table.startswith(discovery.SURVEYS) for table in reading.files)
    # Counts come first, since they have all the columns of a population too.
    for table in (
        "aggregate_counts",
        "census_population" if is_for_claims else "area_population",
        "standard_populations",
    ):
        for draft in fitting(specs[table]) if table not in reading.files else ():
            if table == "standard_populations":
                # With several rows for an age, it is split in some way that was not understood.
                if values.repeats_ages(draft):
                    continue
                draft.notes.append(f"{draft.file} has ages but no sexes, so it can be a standard and nothing else.")
            del unread[draft.file]
            yield draft
    has_studies = not set(STUDIES.values()).isdisjoint(reading.files)
    is_alone = not has_claims and reading.settings.input_layout == "epimart"
    if (has_studies or is_alone) and not any(table.startswith(discovery.SURVEYS) for table in reading.files):
        found = (surveys.draft_of_survey(reading, trial, name, part) for name, part in unread.items())
        yield from islice((draft for draft in found if not lacking(draft)), 1)


def draft_of_areas(source: Draft) -> Draft:
    """The areas that a population's or a survey's own file names."""
    draft = draft_of(source.reading, table_specs()["areas"], source.file, source.stored)
    area = source.mapped().cells["area"].header
    for rule in [*source.rules, *source.guesses]:
        if rule.column_name in ("geography", "area") or (rule.chooses_rows and rule.source_column == area):
            draft.guesses.append(replace(rule, input_table="areas", file=None))
    if surveys.is_survey(source):
        constants.guess_constants(draft)
        part = source.mapped()
        if part.example("1", part.scan, f"{part.cells['area'].text} is null"):
            draft.guess(None, area, None, LEAVE_OUT)
    else:
        names.guess_columns(draft)
    return draft


def _unread_files(reading: Reading, trial: Reading) -> Iterator[tuple[str, Part]]:
    for entry in discovery.unused_entries(reading)[:MOST_FILES]:
        files = list(filter(is_table_file, with_members(trial, loose_files(trial, entry))))
        # Many files are one table. A few may be one each.
        named = {entry.name: files[0]} if len(files) > MOST_FILES else {file.name: file for file in files}
        for name, file in named.items():
            if part := open_whole(trial, table_specs()["registry"], file):
                yield name, part


def _headers(draft: Draft) -> list[str]:
    return [cell.header for cell in draft.stored.columns]
