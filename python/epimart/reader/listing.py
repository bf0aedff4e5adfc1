"""Lists the files under an entry of the input folder. An archive is listed as a folder is."""

from pathlib import Path

from epimart.errors import EpimartError
from epimart.reader.base import limits
from epimart.reader.base.archives import is_archive
from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.formats import is_clutter, table_stem

# Tables whose log says which of their files count.
VERSIONED = {"_delta_log": "a Delta", ".hoodie": "a Hudi"}


def entries(folder: Path | None) -> list[Path]:
    return sorted(entry for entry in folder.iterdir() if not is_clutter(entry.name)) if folder else []


def loose_files(reading: Reading, entry: Path) -> list[InputFile]:
    """The files in a folder at any depth, with its archives unopened."""
    assert reading.folder
    name = "/".join(entry.relative_to(reading.folder).parts)
    if not entry.is_dir():
        return [InputFile(name, entry)]
    if name.count("/") >= limits.DEPTH:
        return [InputFile(name, entry, fault=_too_deep(name))]
    try:
        children = entries(entry)
    except OSError as error:
        return [InputFile(name, entry, fault=f"{name}/ cannot be opened: {error.strerror}. Check its permissions.")]
    files = [file for child in children for file in loose_files(reading, child)]
    logs = [f"{name}/{log}/" for log in VERSIONED if (entry / log).exists()]
    return _unless_versioned(files, [*logs, *(f"{name}/metadata/{p.name}" for p in entry.glob("metadata/*.json"))])


def with_members(reading: Reading, files: list[InputFile]) -> list[InputFile]:
    """The files, with each archive replaced by what it holds."""
    found = []
    for file in files:
        try:
            found += _members(reading, file) if is_archive(file.name) and not file.fault else [file]
        except EpimartError as error:
            found.append(InputFile(file.name, file.path, within=file.within, fault=str(error)))
        except OSError as error:
            fault = f"{file.name} cannot be opened: {error.strerror or error}. Check its link and permissions."
            found.append(InputFile(file.name, file.path, within=file.within, fault=fault))
    return found


def is_table_file(file: InputFile) -> bool:
    return bool(file.fault or table_stem(file.name.rpartition("/")[2]))


def _members(reading: Reading, archive: InputFile) -> list[InputFile]:
    assert archive.path
    if len(archive.within) >= limits.DEPTH:
        raise EpimartError(_too_deep(archive.name))
    names, files = [], []
    for member in reading.archives.members(archive.name, archive.path, archive.within, reading.scratch):
        # Windows has written both kinds of slash.
        steps = [step for step in member.filename.replace("\\", "/").split("/") if step not in ("", ".", "..")]
        names.append("/".join([archive.name, *steps]))
        if steps and not member.filename.endswith(("/", "\\")) and not any(map(is_clutter, steps)):
            files.append(InputFile(names[-1], archive.path, within=(*archive.within, member.filename)))
    members = [reading.archives.info(archive.path, file.within) for file in files if is_table_file(file)]
    size, allowed = sum(member.file_size for member in members), limits.unpacked_bytes(archive.path.stat().st_size)
    if not members:
        raise EpimartError(f"{archive.name} holds no file in a format that is read. Unpack it and look.")
    if size > allowed:
        raise EpimartError(f"{archive.name} unpacks to {size:,} bytes, over its limit of {allowed:,}. Unpack it.")
    if any(member.flag_bits & 1 for member in members):
        raise EpimartError(f"{archive.name} has a password. Unpack it first.")
    if len({file.name for file in files}) < len(files):
        raise EpimartError(f"{archive.name} holds two files of one name. Pack it again, with the right one alone.")
    files = with_members(reading, _unless_versioned(files, names))
    if sum(map(is_table_file, files)) > limits.ARCHIVE_FILES:
        raise EpimartError(f"{archive.name} holds more than {limits.ARCHIVE_FILES:,} files. Unpack it first.")
    return files


def _unless_versioned(files: list[InputFile], names: list[str]) -> list[InputFile]:
    """Marks as unreadable the files of any Delta, Hudi or Iceberg table whose log is among the names."""
    roots = {name.partition(f"/{log}")[0]: kind for name in names for log, kind in VERSIONED.items() if log in name}
    roots |= {name.rpartition("/metadata/")[0]: "an Iceberg" for name in names if name.endswith(".metadata.json")}
    for root, kind in roots.items():
        fault = f"{root}/ is {kind} table, whose files also hold deleted rows. Export it as Parquet."
        files = [
            InputFile(file.name, file.path, within=file.within, fault=fault)
            if file.name.startswith(f"{root}/")
            else file
            for file in files
        ]
    return files


def _too_deep(name: str) -> str:
    return f"{name} lies more than {limits.DEPTH} folders or archives deep. Move its files up."
