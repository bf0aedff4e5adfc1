"""Names and numbers as the page prints them. scripts/wording.js words the charts' numbers alike."""

import re
from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Decimal

from epimart.report.packing import shorten

# The columns whose values the page shows by their labels.
NAMED = ("condition", "study", "scenario", "measure", "statistic", "standard_population", "variable", "breakdown")
LABELS = {
    "aapc": "Average of all years",
    "apc": "Segment",
    "canada_1991": "Canada 1991",
    "canada_2011": "Canada 2011",
    "copd": "COPD",
    "diabetes_2024": "Diabetes (2024 definition)",
    "gp_visits": "GP visits",
    "hospital_days": "Days in hospital",
    "mortality": "Death from any cause",
    "npv": "Negative predictive value",
    "ppv": "Positive predictive value",
    "us_2000": "US 2000",
    "who_2000_2025": "WHO 2000–2025",
    "youden_index": "Youden's index",
}
WAYS_OF_ROUNDING = {"rounding": "to the nearest", "random_rounding": "at random to"}
ACRONYMS = {"adhd", "bmi", "chd", "ckd", "copd", "hiv"}


def label(name: str) -> str:
    """`heart_failure` reads "Heart failure". A name that is not in snake case is already as its owner wants it."""
    if name in LABELS or not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", name):
        return LABELS.get(name, name)
    if name.startswith("ccw_"):
        return f"{label(name.removeprefix('ccw_'))} (CCW)"
    text = " ".join(word.upper() if word in ACRONYMS else word for word in name.split("_"))
    return text[0].upper() + text[1:]


def rounded_counts(settings: Mapping[str, str]) -> str:
    """What the release's policy does to the counts that it shows, or nothing."""
    way = WAYS_OF_ROUNDING.get(settings.get("release_policy", ""))
    step = settings.get("round_to", 10)
    return f"Counts from health records are rounded {way} {step}, and may not add up." if way else ""


def sentence(text: str) -> str:
    return text[0].upper() + text[1:] + ("" if text.endswith(".") else ".")


def period(year: int, start_month: str | None) -> str:
    return str(year) if start_month in (None, "1") else f"{year}–{(year + 1) % 100:02}"


def count(value: float) -> str:
    return _fixed(value, 0)


def rate(value: float, like: float | None = None) -> str:
    """An interval's limits take their decimals from the estimate, `like`."""
    size = abs(value if like is None else like)
    decimals = 1 if size >= 1 or size == 0 else 2 if size >= 0.1 else 3
    return _fixed(value, decimals)


def _fixed(value: float, decimals: int) -> str:
    return f"{Decimal(str(shorten(float(value)))).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP):,}"
