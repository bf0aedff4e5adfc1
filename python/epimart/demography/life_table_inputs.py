"""Checks and looks up what a life table needs beside the counts."""

import numpy as np
import pandas as pd

from epimart.demography.counts import SEXES
from epimart.errors import EpimartError

# No population loses more of its infants than this, or fewer than 1 in 1,000, so the two scales cannot be confused.
HIGHEST_INFANT_RATE = 0.3


def fractions_lived(rows: pd.DataFrame, age_from: np.ndarray) -> np.ndarray:
    """For each age group, the fraction listed at its first age or the nearest below."""
    for row in rows[~rows["fraction_lived"].between(0, 1, inclusive="neither")].itertuples():
        raise EpimartError(
            f"life_table_fractions has {row.fraction_lived:g} at age {row.age_from}. Give the share of the age "
            "group that those who die in it live through: above 0 and below 1."
        )
    for row in rows[rows.duplicated("age_from")].itertuples():
        raise EpimartError(f"life_table_fractions has more than one row for age {row.age_from}. Keep one.")
    listed = rows.set_index("age_from")["fraction_lived"].sort_index()
    # Infants' deaths, which come early, prevail only in a group that ends by age 5.
    is_wide_from_birth = (age_from == 0) & (np.append(age_from[1:], np.inf) > 5)
    return listed.reindex(np.where(is_wide_from_birth, 1, age_from), method="ffill").to_numpy()


def infant_rates(rows: pd.DataFrame, jurisdictions: list[str]) -> tuple[np.ndarray, list[str]]:
    """Deaths per infant by jurisdiction and sex, NaN where none is given, and any warnings."""
    rates = np.full((len(jurisdictions), len(SEXES)), np.nan)
    if rows.empty:
        return rates, []
    for row in rows[rows.duplicated(["jurisdiction", "sex"])].to_dict("records"):
        where = "" if pd.isna(row["jurisdiction"]) else f" in {row['jurisdiction']}"
        raise EpimartError(f"{row['_file']} has more than one infant death rate for sex {row['sex']}{where}. Keep one.")
    per = 1000 if rows["death_rate"].max() >= 1 else 1
    for row in rows.to_dict("records"):
        rate = row["death_rate"]
        if not 0 <= rate / per <= HIGHEST_INFANT_RATE or (per == 1000 and 0 < rate < HIGHEST_INFANT_RATE):
            raise EpimartError(
                f"{row['_file']} has an infant death rate of {rate:g} for sex {row['sex']}. "
                "Give every rate as deaths per infant, such as 0.0052."
            )

    listed = rows.set_index([rows["jurisdiction"].astype(object).fillna(""), "sex"])["death_rate"].to_dict()
    for place, name in enumerate(jurisdictions):
        rates[place] = [listed.get((name, sex), listed.get(("", sex), np.nan)) / per for sex in SEXES]
    warnings = ["infant_death_rates has values of 1 or more, so it is read as deaths per 1,000."] if per > 1 else []
    if lacking := [name for name, own in zip(jurisdictions, rates, strict=True) if np.isnan(own[:2]).any()]:
        warnings.append(
            f"infant_death_rates lacks F or M for {', '.join(lacking)}. There, life tables use the registry's own rate."
        )
    return rates, warnings
