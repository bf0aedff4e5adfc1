"""Finds the files of each input table."""

from fnmatch import fnmatchcase
from pathlib import Path

from epimart.reader.base.archives import is_archive
from epimart.reader.base.names import listed, name_key, near_miss
from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.base.specs import TableSpec
from epimart.reader.formats import table_stem
from epimart.reader.listing import entries, is_table_file, loose_files, with_members

SURVEYS = "surveys"
# The report reads the first, and the demo writes the second.
NOT_TABLES = ("boundaries", "truth")


def find_table(reading: Reading, spec: TableSpec) -> list[InputFile]:
    if spec.only_with and not getattr(reading.settings, spec.only_with):
        return []
    named = [entry for entry in entries(reading.folder) if _stem(entry)]
    if spec.file_pattern:
        pattern = spec.file_pattern.lower()
        named = [entry for entry in named if fnmatchcase(entry.name.lower(), pattern)]
    else:
        named = [entry for entry in named if name_key(_stem(entry) or "") == name_key(spec.name)]
    return _files_of(reading, spec.name, [file for entry in named for file in _files_under(reading, entry)])


def find_surveys(reading: Reading) -> dict[str, list[InputFile]]:
    """Each survey's files, by the survey's name."""
    named: dict[str, list[InputFile]] = {}
    for entry in entries(reading.folder):
        if name_key(_stem(entry) or "") != SURVEYS or not (entry.is_dir() or is_archive(entry.name)):
            continue
        for file in _files_under(reading, entry):
            steps = file.name.split("/")[1:] or [entry.name]
            # An archive of the folder usually holds the folder itself.
            if entry.is_file() and len(steps) > 1 and name_key(steps[0]) == SURVEYS:
                del steps[0]
            if stem := table_stem(steps[0]) or (steps[0] if len(steps) > 1 or file.fault else None):
                named.setdefault(stem, []).append(file)
    for table in [*reading.settings.input_models, *(rule.input_table for rule in reading.column_map.rules)]:
        if table.startswith(f"{SURVEYS}/"):
            named.setdefault(table.removeprefix(f"{SURVEYS}/"), [])
    found = {name: _files_of(reading, f"{SURVEYS}/{name}", files) for name, files in named.items()}
    return {name: files for name, files in found.items() if files}


def unused_entries(reading: Reading) -> list[Path]:
    """What lies in the folder, could be a table, and is none of ours."""
    used = {file.name.split("/")[0] for files in reading.files.values() for file in files}
    return [
        entry
        for entry in entries(reading.folder)
        if entry.name not in used
        and entry.name.lower() not in NOT_TABLES
        and any(map(is_table_file, loose_files(reading, entry)))
    ]


def lookalike(reading: Reading, table: str) -> str | None:
    """The entry that the user may have meant for a table, whatever its format."""
    used = {file.name.split("/")[0] for files in reading.files.values() for file in files}
    stems = {entry.name.split(".")[0]: entry.name for entry in entries(reading.folder) if entry.name not in used}
    containing = [stem for stem in stems if name_key(table) in name_key(stem)]
    stem = near_miss(table, stems) or next(iter(containing), None) or near_miss(table, stems, cutoff=0.55)
    return stems[stem] if stem else None


def _files_of(reading: Reading, table: str, named: list[InputFile]) -> list[InputFile]:
    found = list(named)
    rules = [rule for rule in reading.column_map.rules if rule.input_table == table and rule.file]
    loose = [file for entry in entries(reading.folder) for file in loose_files(reading, entry)] if rules else []
    for rule in rules if reading.folder else []:
        # An archive that nothing names stays shut.
        reached = with_members(reading, [file for file in loose if rule.covers(file.name) or rule.enters(file.name)])
        covered = [f for f in [*named, *reached] if rule.covers(f.name) or (f.fault and rule.enters(f.name))]
        if not any(map(is_table_file, covered)):
            reading.error(f"column_map names the file {rule.file} for {table}, but the folder has no such file.")
        found += [file for file in covered if is_table_file(file) or file.within]
    others: dict[str, list[str]] = {}
    for file in (file for file in dict.fromkeys(found) if not is_table_file(file)):
        others.setdefault(file.name.split("/")[0], []).append(file.name.rpartition("/")[2])
    for entry, names in others.items():
        reading.warn(f"{entry}/ has files in a format that is not read: {listed(names)}.")
    files = sorted(set(filter(is_table_file, found)), key=lambda file: file.name.split("/"))
    if relation := reading.settings.input_models.get(table):
        if files:
            reading.error(f"{table} is both in input_models and in the folder ({files[0].name}). Keep one of them.")
        files = [InputFile("model " + relation.rsplit(".", 1)[-1].strip('"'), relation=relation)]
    if files:
        reading.files[table] = files
    return files


def _files_under(reading: Reading, entry: Path) -> list[InputFile]:
    return with_members(reading, loose_files(reading, entry))


def _stem(entry: Path) -> str | None:
    """Spark writes a table as a folder named `t.parquet`."""
    return table_stem(entry.name) or (entry.name if entry.is_dir() else None)
