"""Compiles loops with Numba, and caches them outside the installed package."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba


def cache_folder() -> Path | None:
    """NUMBA_CACHE_DIR or the user's cache folder; None where it cannot be written to."""
    try:
        chosen = os.environ.get("NUMBA_CACHE_DIR")
        user = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        folder = Path(chosen) if chosen else Path(user or Path.home() / ".cache") / "epimart" / "numba"
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None
    return folder


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Numba renews its cache only when a function's own file changes, so compiled code calls nothing in another."""
    folder = cache_folder()
    config: Any = numba.config
    previous = config.CACHE_DIR
    config.CACHE_DIR = str(folder or "")
    try:
        # Sums may be reordered so that they vectorize. NaN keeps its meaning, so that it rejects a proposal.
        options: dict[str, Any] = {"fastmath": {"reassoc", "contract", "nsz"}, "no_cfunc_wrapper": True}
        return numba.njit(cache=folder is not None, nogil=True, error_model="numpy", **options)(function)
    finally:
        config.CACHE_DIR = previous
