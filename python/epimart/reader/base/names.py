"""How the names of tables and columns are compared."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

TOTAL = re.compile(
    r"t|tot|pop|persons|both( sexes)?|les deux sexes|ensemble|(grand )?total( ?[-,:].*| \w+)?"
    r"|(all|tous)( (les )?([aâ]ges|sexes|genders|races|origins|persons|groups))?"
)


def is_total(label: str) -> bool:
    """Whether a sex, an age group or another category stands for all of them together."""
    return bool(TOTAL.fullmatch(label.lower().replace("_", " ")))


def clean_name(text: str) -> str:
    """`Birth Date` gives `birth_date`, and `_LLCPWT` gives `_llcpwt`."""
    words = re.findall(r"\w+", unicodedata.normalize("NFKC", text).lower())
    return "_".join(words)


def name_key(text: str) -> str:
    """What is left of a name without case, accents and spacing, so that `PersonID` is `person_id`."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text).lower() if letter.isalnum())


def near_miss(name: str, candidates: Iterable[str], cutoff: float = 0.75) -> str | None:
    by_key = {name_key(candidate): candidate for candidate in candidates}
    matches = difflib.get_close_matches(name_key(name), by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def shown(value: object) -> str:
    """A value from a file, fit to stand in a message."""
    text = "".join(letter if letter.isprintable() else "?" for letter in str(value))
    return f"'{text[:60]}…'" if len(text) > 60 else f"'{text}'"


def listed(names: Iterable[str], most: int = 12) -> str:
    names = list(names)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
