"""Finds the files of each input table."""

from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path

from epimart.inputs.formats import is_clutter, table_stem
from epimart.inputs.names import listed, name_key, near_miss
from epimart.inputs.reading import InputFile, Reading
from epimart.inputs.specs import TableSpec

SURVEYS = "surveys"
# The report reads the first, and the demo writes the second.
NOT_TABLES = ("boundaries", "truth")


def find_table(reading: Reading, spec: TableSpec) -> list[InputFile]:
    entries = _entries(reading.folder)
    if spec.file_pattern:
        named = [entry for entry in entries if fnmatchcase(entry.name.lower(), spec.file_pattern.lower())]
        named = [entry for entry in named if entry.is_dir() or table_stem(entry.name)]
    else:
        named = [entry for entry in entries if name_key(_stem(entry) or "") == name_key(spec.name)]
    return _files_of(reading, spec.name, named)


def find_surveys(reading: Reading) -> dict[str, list[InputFile]]:
    """Each survey's files, by the survey's name."""
    folders = [entry for entry in _entries(reading.folder) if entry.is_dir() and name_key(entry.name) == SURVEYS]
    named: dict[str, list[Path]] = {}
    for entry in (entry for folder in folders for entry in _entries(folder)):
        if stem := _stem(entry):
            named.setdefault(stem, []).append(entry)
    for table in [*reading.settings.input_models, *(rule.input_table for rule in reading.column_map.rules)]:
        if table.startswith(f"{SURVEYS}/"):
            named.setdefault(table.removeprefix(f"{SURVEYS}/"), [])
    found = {name: _files_of(reading, f"{SURVEYS}/{name}", entries) for name, entries in named.items()}
    return {name: files for name, files in found.items() if files}


def unused_entries(reading: Reading) -> list[Path]:
    """What lies in the folder, could be a table, and is none of ours."""
    used = {file.name.split("/")[0] for files in reading.files.values() for file in files}
    return [
        entry
        for entry in _entries(reading.folder)
        if entry.name not in used and entry.name.lower() not in NOT_TABLES and _table_files(entry)
    ]


def lookalike(reading: Reading, table: str) -> str | None:
    """The entry that the user may have meant for a table, whatever its format."""
    used = {file.name.split("/")[0] for files in reading.files.values() for file in files}
    stems = {entry.name.split(".")[0]: entry.name for entry in _entries(reading.folder) if entry.name not in used}
    containing = [stem for stem in stems if name_key(table) in name_key(stem)]
    stem = near_miss(table, stems) or next(iter(containing), None) or near_miss(table, stems, cutoff=0.55)
    return stems[stem] if stem else None


def _files_of(reading: Reading, table: str, named: list[Path]) -> list[InputFile]:
    folder = reading.folder
    paths = [path for entry in named for path in _table_files(entry)]
    rules = [rule for rule in reading.column_map.rules if rule.input_table == table and rule.file]
    if folder and rules:
        everything = {path.relative_to(folder).as_posix(): path for path in _table_files(folder)}
        for rule in rules:
            covered = [path for name, path in everything.items() if rule.covers(name)]
            if not covered:
                reading.error(f"column_map names the file {rule.file} for {table}, but the folder has no such file.")
            paths += covered
    files = [InputFile(path.relative_to(folder).as_posix(), path) for path in sorted(set(paths))] if folder else []
    _refuse_doubles(reading, table, files, named)
    if relation := reading.settings.input_models.get(table):
        if files:
            reading.error(f"{table} is both in input_models and in the folder ({files[0].name}). Keep one of them.")
        files = [InputFile("model " + relation.rsplit(".", 1)[-1].strip('"'), relation=relation)]
    for entry in named:
        if (entry / "_delta_log").exists():
            reading.error(f"{entry.name}/ is a Delta table, whose files also hold deleted rows. Export it as Parquet.")
        if others := [path.name for path in _walk(entry) if not table_stem(path.name)]:
            reading.warn(f"{entry.name}/ has files in a format that is not read: {listed(others)}.")
    if files:
        reading.files[table] = files
    return files


def _refuse_doubles(reading: Reading, table: str, files: Iterable[InputFile], named: list[Path]) -> None:
    """A file beside its own export, or an archive beside its contents, would count every row twice."""
    seen: dict[tuple[Path, str], str] = {}
    for file in files:
        assert file.path
        twin = seen.setdefault((file.path.parent, (table_stem(file.path.name) or "").lower()), file.name)
        if twin != file.name:
            reading.error(f"{table} is there twice, as {twin} and {file.name}. Move one out of the folder.")
    folders = [entry for entry in named if entry.is_dir() and _table_files(entry)]
    if folders and (twins := [entry for entry in named if entry.is_file() and _stem(entry) == _stem(folders[0])]):
        reading.error(f"{table} is there twice, as {folders[0].name}/ and {twins[0].name}. Move one out of the folder.")


def _stem(entry: Path) -> str | None:
    """Spark writes a table as a folder named `t.parquet`."""
    return table_stem(entry.name) or (entry.name if entry.is_dir() else None)


def _entries(folder: Path | None) -> list[Path]:
    return sorted(entry for entry in folder.iterdir() if not is_clutter(entry.name)) if folder else []


def _walk(entry: Path, depth: int = 8) -> list[Path]:
    if not entry.is_dir():
        return [entry]
    return [path for child in _entries(entry) for path in _walk(child, depth - 1)] if depth else []


def _table_files(entry: Path) -> list[Path]:
    return [path for path in _walk(entry) if table_stem(path.name)]
