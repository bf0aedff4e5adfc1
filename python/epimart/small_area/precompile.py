"""Fills Numba's cache from another process. Compiling in dbt's own would hold Python's lock and stall every model."""

import hashlib
import subprocess
import sys
from collections.abc import Collection
from pathlib import Path

import numba
import numpy as np

from epimart.compiler import cache_folder
from epimart.small_area.chains import new_sampler
from epimart.small_area.part import Layout, Part, Priors
from epimart.small_area.study import MODELS


def precompile(models: Collection[str]) -> None:
    """Only saves time: whatever this leaves uncompiled is compiled where it is first called."""
    folder = cache_folder()
    if not folder:
        return
    sources = sorted((str(path), path.stat().st_mtime_ns) for path in Path(__file__).parent.glob("*.py"))
    # The paper's models share their loops. The model `neighbors` has more, which other studies are spared.
    wanted = [model for model in MODELS if model != "neighbors" or model in models]
    state = repr([sources, numba.__version__, sys.version, wanted])
    mark = folder / f"sampler-{hashlib.sha256(state.encode()).hexdigest()}"
    command = [sys.executable, "-P", "-m", __name__, *wanted]
    if not mark.exists() and subprocess.run(command, capture_output=True).returncode == 0:
        mark.touch()


def _call_each_loop(models: Collection[str]) -> None:
    part = Part(np.full((2, 4), 10.0), np.full((2, 4), 3.0))
    layout = Layout(np.array([0, 2, 4]), ~np.eye(2, dtype=bool), np.array([[0, 1]]))
    for model in models:
        new_sampler(model, part, layout, Priors.of(part), np.random.default_rng(0)).warm_up(2)


if __name__ == "__main__":
    _call_each_loop(sys.argv[1:])
