"""The simple kinds of value: missing, yes or no, and words with several spellings."""

from collections.abc import Iterable

from epimart.reader.base.specs import spellings
from epimart.sql import literal

MISSING: tuple[str, ...] = tuple(spellings()["missing"])


def one_of(sql: str, values: Iterable[object], sql_type: str = "text") -> str:
    """DuckDB turns a long IN list into a join, which reads columns that the query does not need, in any order."""
    return f"list_contains([{', '.join(map(literal, values))}]::{sql_type}[], {sql})"


def yes_no(text: str) -> str:
    is_yes, is_no = (one_of(f"lower({text})", spellings()["yes_no"][number]) for number in ("1", "0"))
    return f"case when {is_yes} then true when {is_no} then false end"


def spelled(text: str, spelling: str) -> str:
    """Our word for the text, or NULL. Our own spelling is tried first, since it costs the least."""
    words = spellings()[spelling]
    exact = [f"when {text} = {literal(word)} then {text}" for word in words]
    folded = f"nfc_normalize(lower(trim({text})))"
    others = [f"when {one_of(folded, forms)} then {literal(word)}" for word, forms in words.items()]
    return f"case {' '.join(exact + others)} end"


def sex(text: str) -> str:
    """F, M, X for any other value, and NULL for none."""
    return f"coalesce({spelled(text, 'sex')}, case when {text} is not null then 'X' end)"
