"""Lets a demo replace an earlier demo, and nothing else."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from epimart.errors import EpimartError

MANIFEST = ".epimart-demo"


@contextmanager
def replacing_demo(folder: Path) -> Iterator[None]:
    """Empties the folder of an earlier demo, and on leaving records what the new one wrote."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _remove_earlier_demo(folder)
        try:
            yield
        finally:
            # Also after a failure, so that the next run may replace what this one left.
            written = {path.relative_to(folder).as_posix(): _digest(path) for path in _files(folder)}
            (folder / MANIFEST).write_text(json.dumps(written, indent=1), encoding="utf-8")
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror or str(error)
        raise EpimartError(f"The demo cannot be written to {folder}: {cause}. Name another folder.") from None


def _remove_earlier_demo(folder: Path) -> None:
    try:
        earlier = dict(json.loads((folder / MANIFEST).read_text(encoding="utf-8")))
    except (FileNotFoundError, TypeError, ValueError):
        earlier = {}
    files = []
    for path in _files(folder):
        name = path.relative_to(folder).as_posix()
        if name not in earlier or path.is_symlink() or earlier[name] != _digest(path):
            cause = "has changed since the demo wrote it" if name in earlier else "is not part of an earlier demo"
            raise EpimartError(f"{path} {cause}, so nothing was written. Name a new or empty folder.")
        files.append(path)
    for path in files:
        path.unlink()
    for parent in sorted({parent for path in files for parent in path.relative_to(folder).parents[:-1]}, reverse=True):
        if not any((folder / parent).iterdir()):
            (folder / parent).rmdir()


def _files(folder: Path) -> Iterator[Path]:
    return (
        path for path in folder.rglob("*") if path != folder / MANIFEST and (path.is_symlink() or not path.is_dir())
    )


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
