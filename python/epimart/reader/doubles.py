"""Refuses files that would count every row twice."""

import hashlib
from collections.abc import Sequence

from epimart.reader.base.archives import is_archive, unpacking
from epimart.reader.base.fingerprints import fingerprint
from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.formats import table_stem
from epimart.reader.parts.opening import open_parts, partition_values


def refuse_doubles(reading: Reading, table: str, files: Sequence[InputFile]) -> None:
    files = [file for file in files if file.path and not file.fault]
    if not _refuse_twins(reading, table, files):
        _refuse_copies(reading, table, files)


def files_of_claims_and_stays(reading: Reading) -> list[str]:
    """The files of which both tables take every row."""
    tables = ("physician_claims", "hospital_stays")
    claims, stays = (reading.files.get(table, []) for table in tables)
    return [
        file.name
        for file in claims
        if file in stays
        and not any(rule.chooses_rows for table in tables for rule in reading.column_map.for_file(table, file.name))
    ]


def _refuse_twins(reading: Reading, table: str, files: Sequence[InputFile]) -> bool:
    """A file beside its own export, or an archive beside its contents."""
    seen: dict[tuple[str, str], str] = {}
    twins = []
    top = table.count("/")
    for steps in (file.name.split("/") for file in files):
        for depth, step in enumerate(steps):
            is_folder = depth < len(steps) - 1 and not is_archive(step)
            name = "/".join(steps[: depth + 1]) + "/" * is_folder
            twin = seen.setdefault(("/".join(steps[:depth]), (table_stem(step) or step).lower()), name)
            # Within a table's folder, 2003/ may hold what came later than 2003.csv.
            folders = is_folder + twin.endswith("/")
            may_differ = folders == 2 or (folders and depth > top and not is_archive(name) and not is_archive(twin))
            if twin != name and not may_differ:
                twins.append((twin, name))
    for twin, name in twins:
        reading.error(f"{table} is there twice, as {twin} and {name}. Move one out of the folder.")
    return bool(twins)


def _refuse_copies(reading: Reading, table: str, files: Sequence[InputFile]) -> None:
    """`claims (1).csv` beside `claims.csv`, unless their folders or the column map give them different values."""
    alike: dict[object, list[InputFile]] = {}
    for file in (file for file in files if file.path and file.path.is_file()):
        assert file.path
        size = reading.archives.info(file.path, file.within).file_size if file.within else file.path.stat().st_size
        rules = reading.column_map.for_file(table, file.name)
        given = {
            (r.column_name, r.source_column, r.source_value, r.value) for r in rules if r.column_name or r.source_column
        }
        alike.setdefault((size, frozenset(partition_values(file.name)), frozenset(given)), []).append(file)
    for group in alike.values():
        seen: dict[bytes, InputFile] = {}
        for file in _suspects(reading, group):
            assert file.path
            with unpacking(file.name), reading.archives.stream(file.path, file.within) as stream:
                first = seen.setdefault(hashlib.file_digest(stream, "sha256").digest(), file)  # type: ignore[arg-type]
            if first is not file and any(p.example("1", p.scan) for p in open_parts(reading, table, [file], ())):
                reading.error(f"{table} is there twice: {file.name} is a copy of {first.name}. Remove one.")


def _suspects(reading: Reading, same_size: list[InputFile]) -> list[InputFile]:
    """Those that a quick look cannot tell apart."""
    if len(same_size) < 2:
        return []
    if len({bool(file.within) for file in same_size}) > 1:
        return same_size
    marks: dict[object, list[InputFile]] = {}
    for file in same_size:
        assert file.path
        mark = reading.archives.info(file.path, file.within).CRC if file.within else fingerprint(file.path, False)
        marks.setdefault(mark, []).append(file)
    return [file for group in marks.values() if len(group) > 1 for file in group]
