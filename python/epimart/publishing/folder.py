"""Replaces the release folder in one step, and keeps whatever else its owner has put there.

The new release is written beside the old one, flushed to disk, and then the two folders trade names.
"""

import ctypes
import json
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from filelock import FileLock

from epimart.errors import EpimartError
from epimart.privacy import make_shared_folder, share

# Lists the files that a build wrote. No other file is ever removed.
MANIFEST = ".epimart-release.json"


@contextmanager
def replacing(folder: Path, names: list[str]) -> Iterator[Path]:
    """Gives an empty folder to write `names` in. If the block ends well, it becomes `folder`."""
    staging, previous = (folder.with_name(f".{folder.name}.{role}") for role in ["staging", "previous"])
    make_shared_folder(folder.parent)
    lock = folder.with_name(f".{folder.name}.lock")
    with FileLock(lock):
        share(lock)
        _recover(folder, staging, previous)
        _refuse_clashes(folder, names)
        try:
            staging.mkdir()
            (staging / MANIFEST).write_text(json.dumps(names), encoding="utf-8")
            yield staging
            for path in staging.iterdir():
                share(path)
                _flush(path)
            share(staging)
            _switch(staging, folder, previous)
        finally:
            # What a failure here leaves behind, the next build clears.
            with suppress(OSError):
                _recover(folder, staging, previous)


def keep_beside(folder: Path) -> Path:
    """Copies a release to a folder named for the time at which it was written. Call it while `replacing`."""
    written = datetime.fromtimestamp((folder / MANIFEST).stat().st_mtime)
    name = f"{folder.name}.kept-{written:%Y%m%d-%H%M%S}"
    places = (folder.with_name(name + (f"-{number}" if number > 1 else "")) for number in count(1))
    kept = next(place for place in places if not os.path.lexists(place))
    unfinished = folder.with_name(f".{folder.name}.keeping")
    shutil.rmtree(unfinished, ignore_errors=True)
    shutil.copytree(folder, unfinished, symlinks=True, copy_function=_link)
    _keep_group(folder, unfinished)
    _flush(unfinished)
    unfinished.rename(kept)
    _flush(folder.parent)
    return kept


def is_owners(folder: Path, name: str) -> bool:
    """Whether the release has a file of this name that no build wrote."""
    interrupted = folder.with_name(f".{folder.name}.previous")
    return any(path.name.lower() == name.lower() for path in _others(folder if folder.exists() else interrupted))


def _keep_group(folder: Path, successor: Path) -> None:
    if hasattr(os, "chown"):
        with suppress(PermissionError):
            os.chown(successor, -1, folder.stat().st_gid)


def _recover(folder: Path, staging: Path, previous: Path) -> None:
    if previous.exists() and not folder.exists():
        previous.rename(folder)
    _discard(previous, folder)
    _discard(staging, folder)


def _others(folder: Path) -> list[Path]:
    """What a build did not write."""
    try:
        names = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        names = []
    # DuckDB keeps its log and temporary files beside a database, and they fit no other.
    own = {MANIFEST, *(name + end for name in names for end in ["", ".wal", ".tmp"])}
    return [path for path in folder.iterdir() if path.name not in own] if folder.exists() else []


def _refuse_clashes(folder: Path, names: list[str]) -> None:
    written = {name.lower() for name in names}
    if clashes := sorted(path.name for path in _others(folder) if path.name.lower() in written):
        raise EpimartError(
            f"The release would overwrite {', '.join(clashes[:5])} in {folder}, which no build is known to have put"
            " there. Move such files away, or set EPIMART_RELEASE to another folder."
        )


def _switch(staging: Path, folder: Path, previous: Path) -> None:
    if not folder.exists():
        _flush(staging)
        staging.rename(folder)
    else:
        for path in _others(folder):
            if path.is_dir() and not path.is_symlink():
                shutil.copytree(path, staging / path.name, symlinks=True, copy_function=_link)
            else:
                _link(path, staging / path.name)
        shutil.copymode(folder, staging)
        _keep_group(folder, staging)
        _flush(staging)
        if not _exchange(staging, folder):
            folder.rename(previous)
            staging.rename(folder)
    _flush(folder.parent)


def _link(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.copy2(source, target, follow_symlinks=False)


def _exchange(first: Path, second: Path) -> bool:
    """Swaps two folders atomically, where the system and the file system can. Python has no call for it."""
    paths = os.fsencode(first), os.fsencode(second)
    swap, here = 2, -100  # RENAME_EXCHANGE or RENAME_SWAP, and AT_FDCWD
    with suppress(AttributeError):
        if sys.platform == "linux":
            return ctypes.CDLL(None).renameat2(here, paths[0], here, paths[1], swap) == 0
        if sys.platform == "darwin":
            return ctypes.CDLL(None).renamex_np(*paths, swap) == 0
    return False


def _discard(leftover: Path, folder: Path) -> None:
    """Removes a folder that is not the release, after handing back any file of the owner's that only it has."""
    if not leftover.exists():
        return
    for path in _others(leftover):
        if not os.path.lexists(folder / path.name):
            folder.mkdir(exist_ok=True)
            path.rename(folder / path.name)
    # The manifest goes last, so that a kill in here leaves no file of ours looking like the owner's.
    for path in sorted(leftover.iterdir(), key=lambda path: path.name == MANIFEST):
        shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()
    leftover.rmdir()


def _flush(path: Path) -> None:
    if path.is_dir() and os.name == "nt":
        return
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
