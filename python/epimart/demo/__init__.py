"""Synthetic inputs for all three methods. No real person is in them."""

from pathlib import Path


def write_demo(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
