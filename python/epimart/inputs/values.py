"""SQL for the simple kinds of value: yes or no, and words with several spellings."""

from collections.abc import Iterable

from epimart.inputs.specs import spellings
from epimart.sql import literal

YES = ("1", "1.0", "y", "yes", "t", "true", "o", "oui", "vrai")
NO = ("0", "0.0", "n", "no", "f", "false", "non", "faux")


def literals(values: Iterable[object]) -> str:
    return ", ".join(map(literal, values))


def yes_no(text: str) -> str:
    return (
        f"case when lower({text}) in ({literals(YES)}) then true when lower({text}) in ({literals(NO)}) then false end"
    )


def spelled(text: str, spelling: str) -> str:
    """Our word for the text, or NULL. Our own spelling is tried first, since it costs the least."""
    words = spellings()[spelling]
    cases = " ".join(
        f"when nfc_normalize(lower({text})) in ({literals(forms)}) then {literal(word)}"
        for word, forms in words.items()
    )
    return f"case when {text} in ({literals(words)}) then {text} {cases} end"


def sex(text: str) -> str:
    """F, M, X for any other value, and NULL for none."""
    return f"coalesce({spelled(text, 'sex')}, case when {text} is not null then 'X' end)"
