"""Lets output through a console, pipe or log file that is not UTF-8, as those of Windows often are not."""

import codecs
import sys

PLAIN = {"’": "'", "‘": "'", "“": '"', "”": '"', "…": "...", "–": "-", "−": "-", "×": "x", "→": "->", "≥": ">="}


def tolerate_any_encoding() -> None:
    """Otherwise `print` fails on a letter that the encoding lacks, and dbt's log drops the whole message."""
    codecs.register_error("epimart", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="epimart")


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """Our own signs get plain ones. A user's letters get their numbers, so that two names never look the same."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letters = error.object[error.start : error.end]
    return "".join(PLAIN.get(letter) or ascii(letter)[1:-1] for letter in letters), error.end
