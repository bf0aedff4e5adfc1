"""The configuration that would read what `epimart check` sees. It is printed, and never applied."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from epimart.operations.check.suggestions import files, surveys, values
from epimart.operations.check.suggestions.companions import companion_files
from epimart.operations.check.suggestions.drafts import Draft, draft_of, open_whole, trial_reading
from epimart.operations.check.suggestions.printing import new_file, ready_to_paste
from epimart.reader.base.column_map import Rule
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import table_specs
from epimart.reader.folder import COLUMN_MAP

TITLE = "Suggestions. These are guesses, and none has been applied, so read them first."


def suggest(reading: Reading) -> list[str]:
    """Lines for the report, or none. The reading's views have to be there."""
    trial = trial_reading(reading)
    with closing(trial.archives):
        drafts = _drafts(reading, trial)
        companions = {}
        with trial.collecting("A guess"):
            companions = companion_files(reading, drafts)
        notes = dict.fromkeys(f"- {note}" for draft in drafts for note in draft.notes)
        tables = dict.fromkeys(draft.spec.name for draft in drafts)
        added = [rule for table in tables for rule in _rules(reading, [d for d in drafts if d.spec.name == table])]
        replaced = [rule for draft in drafts if draft.guesses for rule in draft.replaced]
        rows = ready_to_paste(reading, trial, added, replaced) if added else []
    for name, content in companions.items():
        rows += ["", *new_file(name, content)]
    return [TITLE, *notes, *rows] if notes or rows else []


def _drafts(reading: Reading, trial: Reading) -> list[Draft]:
    drafts = [draft for draft in _own_files(reading, trial) if files.guess_file(draft)]
    with trial.collecting("A guess"):
        drafts += files.drafts_of_unread_files(reading, trial, list(drafts))
        records = [draft for draft in drafts if draft.spec.name in values.KINDS_OF_RECORD]
        for draft in records:
            both = [one for one in records if one.file == draft.file]
            if len(both) > 1 and not any(rule.chooses_rows for one in both for rule in one.rules):
                values.guess_kind_of_record(draft)
        populations = [draft for draft in drafts if draft.spec.name == "area_population"]
        for draft in populations:
            if "sex" in files.lacking(draft):
                draft.notes.append(
                    f"{draft.file} seems to have no sexes, which area_population needs. Get the table by sex. As it "
                    "is, it can serve as standard_populations."
                )
        places = populations or [one for one in drafts if surveys.is_survey(one) and "area" in one.mapped().cells]
        if "areas" not in reading.files and places and not files.lacking(places[0]):
            drafts.append(files.draft_of_areas(places[0]))
    return drafts


def _own_files(reading: Reading, trial: Reading) -> Iterator[Draft]:
    """Those of which the reader complained, and populations, where a code can pass for an age or a year."""
    messages = [*reading.errors, *reading.warnings]
    for table, own in reading.files.items():
        spec = table_specs().get(table)
        if not spec or table == COLUMN_MAP:
            continue
        if spec.has("population") or any(file.name in message for file in own for message in messages):
            for file in own[: files.MOST_FILES]:
                if part := open_whole(trial, spec, file):
                    yield draft_of(trial, spec, file.name, part)


def _rules(reading: Reading, drafts: Sequence[Draft]) -> Iterator[Rule]:
    """A guess that holds for every file of the table needs no `file`."""
    table = drafts[0].spec.name
    known = {file.name for file in reading.files.get(table, [])}
    common = [rule for rule in drafts[0].guesses if all(rule in draft.guesses for draft in drafts)]
    yield from (Rule(table, draft.file) for draft in drafts if draft.file not in known)
    yield from common
    for draft in drafts:
        yield from (replace(rule, file=draft.file) for rule in draft.guesses if rule not in common)
