"""Fits a study's models, chooses among them, and flags what a reader must know."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from epimart.small_area.fit import Fit, fit_model
from epimart.small_area.study import PARTS, FitSettings, Study

Log = Callable[[str], None]
WEAK_PRIOR_NOTE = "A class of these ages has no cases or only cases in the survey, and takes a weak prior."
DOUBTFUL_LOO_NOTE = "Pareto k is above 0.7 for over 1% of the respondents, so PSIS-LOO may flatter this model."
# small_area_models notes a p-value outside these too.
LEAST_P_VALUE, MOST_P_VALUE = 0.1, 0.9


def fit_study(study: Study, settings: FitSettings, log: Log, warn: Log) -> tuple[pd.DataFrame, ...]:
    """The estimates, as proportions; a row for each model and part; and one for each of their covariates."""
    parts = range(len(study.parts))
    fits = {model: fit_model(study, [model for _ in parts], settings, log, is_compared=True) for model in study.models}
    winners = [min(study.models, key=lambda model: _loss(fits[model], part, study.select_by)) for part in parts]
    best = [max((fit.leave_one_out[part] for fit in fits.values()), key=lambda loo: loo.total) for part in parts]
    models = pd.DataFrame(
        _model_row(study, fit, part)
        | fit.leave_one_out[part].beside(best[part])
        | {"model": model, "is_selected": model == winners[part]}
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
        if message := _failed_check(study, winners[part], fits[winners[part]].checks[part]["bayesian_p_value"]):
            warn(f"Study {study.name}, {PARTS[part]}: {message}")
    _flag_filled_covariates(study, estimates, warn)
    return tuple(table.assign(study=study.name) for table in (estimates, models, _coefficients(study, fits, winners)))


def _loss(fit: Fit, part: int, criterion: str) -> float:
    return -fit.leave_one_out[part].total if criterion == "loo" else fit.checks[part]["d"]


def _failed_check(study: Study, model: str, p_value: float) -> str | None:
    start = f"the selected model, {model}, fails its check with a Bayesian p-value of {p_value:.2f}."
    if p_value < LEAST_P_VALUE:
        cure = "Add extended or neighbors to its models" if model == "basic" else "Try other classes, or covariates"
        return f"{start} The survey varies more than it allows, so its intervals may be too narrow. {cure}."
    if p_value <= MOST_P_VALUE:
        return None
    if model in ("extended", "spatial") and study.prior == "paper":
        return f"{start} It follows the survey's noise. Give the study the prior learned, or the model neighbors."
    return f"{start} The survey varies less than chance would make it. Check that each row is one respondent's own."


def _flag_filled_covariates(study: Study, estimates: pd.DataFrame, warn: Log) -> None:
    for source in study.sources:
        if source.unused:
            warn(f"Study {study.name} is fitted without {source.name}, since {source.unused}.")
        is_filled = (estimates["level"] == "area") & estimates["area"].isin(source.filled)
        note = f"It has no value of {source.name}, which was filled in from other areas."
        estimates.loc[is_filled, "note"] = (estimates.loc[is_filled, "note"].fillna("") + f" {note}").str.strip()


def _coefficients(study: Study, fits: dict[str, Fit], winners: list[str]) -> pd.DataFrame:
    """A covariate that could not be used has its rows too, with the reason."""
    rows = pd.DataFrame(
        {
            "model": model,
            "measure": PARTS[part],
            "covariate": source.name,
            "is_selected": model == winner,
            "covariate_year": source.year,
            "covariate_mean": source.mean,
            "covariate_sd": source.deviation,
            "areas_filled": None if source.unused else len(source.filled),
            "note": source.unused and f"It is not in the model, since {source.unused}.",
        }
        for model in fits
        for part, winner in enumerate(winners)
        for source in study.sources
    )
    if not study.layout.covariates.names:
        return rows
    return rows.merge(pd.concat(fit.coefficients.assign(model=model) for model, fit in fits.items()), how="left")


def _model_row(study: Study, fit: Fit, part: int) -> dict[str, object]:
    rows = fit.estimates[(fit.estimates["measure"] == "prevalence") == (part == 0)]
    coefficients = fit.coefficients[fit.coefficients["measure"] == PARTS[part]]
    notes = [_weak_prior_note(study, part), DOUBTFUL_LOO_NOTE if fit.leave_one_out[part].is_doubtful else None]
    return fit.checks[part] | {
        "measure": PARTS[part],
        "r_hat": rows["r_hat"].max(),
        "ess": rows["ess"].min(),
        "is_converged": bool(rows["is_converged"].all() and coefficients["is_converged"].all()),
        "iterations": fit.iterations,
        "note": " ".join(filter(None, notes)) or None,
    }


def _weak_prior_note(study: Study, part: int) -> str | None:
    classes = [study.classes[index] for index in np.flatnonzero(study.parts[part].improper_classes)]
    return f"A weak prior holds the classes with no cases or only cases: {'; '.join(classes)}." if classes else None


def _rests_on_weak_prior(study: Study, part: int, estimates: pd.DataFrame) -> pd.Series:
    bands = np.array(study.bands)[np.logical_or.reduceat(study.parts[part].improper_classes, study.band_starts)]
    is_all_ages = (estimates["age_from"] == study.bands[0]) & estimates["age_to"].isna()
    uses_part = (estimates["measure"] != "prevalence") | (part == 0)
    return uses_part & (is_all_ages | estimates["age_from"].isin(bands))
