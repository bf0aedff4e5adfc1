"""Fits a study's models, chooses among them by Gelfand and Ghosh's D, and flags what a reader must know."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from epimart.small_area.fit import Fit, fit_model
from epimart.small_area.study import PARTS, FitSettings, Study

Log = Callable[[str], None]
WEAK_PRIOR_NOTE = "A class of these ages has no cases or only cases in the survey, and takes a weak prior."


def fit_study(study: Study, settings: FitSettings, log: Log, warn: Log) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The estimates, as proportions, and a row for each model and part."""
    parts = range(len(study.parts))
    fits = {model: fit_model(study, [model for _ in parts], settings, log) for model in study.models}
    winners = [min(study.models, key=lambda model: fits[model].checks[part]["d"]) for part in parts]
    models = pd.DataFrame(
        _model_row(study, fit, part) | {"model": model, "is_selected": model == winners[part]}
        for model, fit in fits.items()
        for part in parts
    )

    tables = {model: fit.estimates for model, fit in fits.items()}
    pairing = "+".join(dict.fromkeys(winners))
    if pairing not in tables:
        # No cell's draws are kept, so the two winners run again side by side.
        paired = fit_model(study, winners, settings, log).estimates
        tables[pairing] = paired[paired["measure"] != "prevalence"]
    estimates = pd.concat([table.assign(model=model) for model, table in tables.items()], ignore_index=True)
    is_prevalence = estimates["measure"] == "prevalence"
    estimates["is_selected"] = estimates["model"] == np.where(is_prevalence, winners[0], pairing)

    unconverged = estimates[~estimates["is_converged"].fillna(True)]
    for model, rows in unconverged.groupby("model"):
        warn(
            f"Study {study.name}, {model} model: {len(rows)} estimates have not converged in "
            f"{settings.max_iterations} iterations (R-hat up to {rows['r_hat'].max():.3f}, ESS down to "
            f"{rows[['ess', 'ess_tail']].min(axis=None):.0f}). Their rows are flagged. "
            "Raise small_area_max_iterations, or use fewer classes."
        )
    estimates["note"] = None
    for part in parts:
        if note := _weak_prior_note(study, part):
            warn(f"Study {study.name}, {PARTS[part]}: {note} Wider bands or fewer class variables avoid this.")
            estimates.loc[_rests_on_weak_prior(study, part, estimates), "note"] = WEAK_PRIOR_NOTE
    return estimates.assign(study=study.name), models.assign(study=study.name)


def _model_row(study: Study, fit: Fit, part: int) -> dict[str, object]:
    rows = fit.estimates[(fit.estimates["measure"] == "prevalence") == (part == 0)]
    return fit.checks[part] | {
        "measure": PARTS[part],
        "r_hat": rows["r_hat"].max(),
        "ess": rows["ess"].min(),
        "is_converged": bool(rows["is_converged"].all()),
        "iterations": fit.iterations,
        "note": _weak_prior_note(study, part),
    }


def _weak_prior_note(study: Study, part: int) -> str | None:
    classes = [study.classes[index] for index in np.flatnonzero(study.parts[part].improper_classes)]
    return f"A weak prior holds the classes with no cases or only cases: {'; '.join(classes)}." if classes else None


def _rests_on_weak_prior(study: Study, part: int, estimates: pd.DataFrame) -> pd.Series:
    bands = np.array(study.bands)[np.logical_or.reduceat(study.parts[part].improper_classes, study.band_starts)]
    is_all_ages = (estimates["age_from"] == study.bands[0]) & estimates["age_to"].isna()
    uses_part = (estimates["measure"] != "prevalence") | (part == 0)
    return uses_part & (is_all_ages | estimates["age_from"].isin(bands))
