"""Files with person-level data are for their owner alone. The release is for whomever the user's umask allows."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

OTHERS = 0o077
_users_umask: int | None = None


def keep_new_files_private() -> None:
    """DuckDB makes its log and spill files anew as it works, and only the umask has a say in their permissions."""
    global _users_umask
    earlier = os.umask(OTHERS)
    if _users_umask is None:
        _users_umask = earlier


@contextmanager
def private_files() -> Iterator[None]:
    global _users_umask
    remembered, earlier = _users_umask, os.umask(OTHERS)
    _users_umask = earlier if remembered is None else remembered
    try:
        yield
    finally:
        os.umask(earlier)
        _users_umask = remembered


def make_private_folder(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    close_to_others(folder)


def close_to_others(path: Path) -> bool:
    """Makes private what everyone can read, and says whether it did. What its owner shares with a group stays so."""
    with suppress(OSError):
        mode = stat.S_IMODE(path.stat().st_mode)
        if os.name == "posix" and mode & stat.S_IROTH:
            path.chmod(mode & ~OTHERS)
            return True
    return False


def share(path: Path) -> None:
    """Gives a file or folder that we have just made the permissions that it would have had under the user's umask."""
    if _users_umask is not None:
        usual = (0o777 if path.is_dir() else 0o666) & ~_users_umask
        # Some shared drives have no permissions to set.
        with suppress(OSError):
            path.chmod(stat.S_IMODE(path.stat().st_mode) | usual)


def make_shared_folder(folder: Path) -> None:
    for path in reversed([path for path in (folder, *folder.parents) if not path.exists()]):
        path.mkdir(exist_ok=True)
        share(path)
