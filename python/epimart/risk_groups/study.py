"""One study, from its sample to the rows of every mart."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd
from scipy.special import stdtrit

from epimart.errors import EpimartError
from epimart.risk_groups import model_tables
from epimart.risk_groups.assembly import StudyData
from epimart.risk_groups.candidates import compare_fits, describe_candidate
from epimart.risk_groups.decisions import Decisions
from epimart.risk_groups.estimates import area_estimates
from epimart.risk_groups.flowchart import (
    Candidate,
    FitComparison,
    apply_absolute_criteria,
    apply_comparative_criteria,
    failed_criteria,
)
from epimart.risk_groups.logistic import Fit, FitError, fit_model
from epimart.risk_groups.population import class_risks
from epimart.risk_groups.selection import select_forward
from epimart.risk_groups.settings import Settings, Study
from epimart.risk_groups.subsample import correct_for_medication, total_prevalence

MAX_RISK_GROUPS = 100_000
FINAL = "Final model"


def run_study(study: Study, data: StudyData, settings: Settings, record: Decisions) -> dict[str, pd.DataFrame]:
    sample = data.sample
    _refuse_too_many_groups(data, study.final_variables)
    _record_sample(study, data, settings, record)
    entered = select_forward(sample, study, settings, record)
    fits = {describe_candidate(sample, fit, data.population, settings): fit for fit, _ in entered}
    rows = {
        candidate: model_tables.model_row(candidate, fit, test.log_p) | {"is_initial": fit is entered[-1][0]}
        for candidate, (fit, test) in zip(fits, entered, strict=True)
    }
    remaining = apply_absolute_criteria(list(fits), settings, record) if fits else []

    def compare(larger: Candidate, smaller: Candidate) -> FitComparison:
        return compare_fits(sample, fits[larger], fits[smaller], fits[remaining[0]].groups, study.variance, settings)

    chosen = apply_comparative_criteria(remaining, compare, settings, record) if remaining else None
    final, fit = _final_model(study, data, fits, chosen, settings, record)
    _refuse_too_many_groups(data, final.variables)
    if final not in rows:
        # The mart has one row per size. The figures of the candidate that gives way stay in the decisions.
        rows = {candidate: row for candidate, row in rows.items() if row["size"] != len(final.variables)}
        note = "Named by final_variables. It is not one of the nested models, so it has no entry test."
        rows[final] = model_tables.model_row(final, fit, math.nan) | {"is_initial": False, "note": note}
    plotted = [(fits[other], fits[remaining[0]].groups) for other in remaining if other in rows]
    plotted += [] if final in remaining else [(fit, fit.groups)]

    degrees_of_freedom = sample.degrees_of_freedom(study.variance)
    critical_value = interval_multiplier(degrees_of_freedom, settings)
    tables = {
        "models": pd.DataFrame([row | {"is_final": candidate is final} for candidate, row in rows.items()]),
        "coefficients": model_tables.coefficient_table(sample, fit, critical_value, degrees_of_freedom),
        "risks": model_tables.risk_table(sample, fit, critical_value),
        "residuals": pd.concat(model_tables.residual_table(sample, f, groups, f is fit) for f, groups in plotted),
        "estimates": _estimates(study, data, fit, critical_value, settings, record),
    }
    if study.hba1c:
        critical_value = interval_multiplier(data.design.degrees_of_freedom, settings)
        tables["total_prevalence"] = total_prevalence(
            data.population, data.respondents, data.design, study, settings, critical_value
        )
    return tables | {"decisions": pd.DataFrame(record.rows)}


def interval_multiplier(degrees_of_freedom: float, settings: Settings) -> float:
    return float(stdtrit(degrees_of_freedom, (1 + settings.confidence_level) / 2))


def _refuse_too_many_groups(data: StudyData, variables: Sequence[str]) -> None:
    if (count := data.sample.combinations(variables)) > MAX_RISK_GROUPS:
        raise EpimartError(
            f"the final model {';'.join(variables)} has {count:,} risk groups, and the limit is {MAX_RISK_GROUPS:,}. "
            "Name fewer final_variables, or merge categories."
        )


def _record_sample(study: Study, data: StudyData, settings: Settings, record: Decisions) -> None:
    eligible, used = len(data.respondents), len(data.sample.outcome)
    losses = data.respondents["lacks"].value_counts().sort_index()
    reasons = ", ".join(f"{variable} {count:,}" for variable, count in losses.items())
    record.add(
        "Sample",
        "completeness",
        f"Of {eligible:,} respondents aged {study.age_bands[0]} or more, {eligible - used:,} lack a positive weight, "
        f"the outcome or a candidate{f' (by the first thing lacking: {reasons})' if reasons else ''}.",
        f"Every model is fitted to the other {used:,}, with the variance {study.variance}.",
        value=used,
        warn=1 - used / eligible > settings.max_unusable_share,
    )


def _final_model(
    study: Study,
    data: StudyData,
    fits: Mapping[Candidate, Fit],
    chosen: Candidate | None,
    settings: Settings,
    record: Decisions,
) -> tuple[Candidate, Fit]:
    if not study.final_variables:
        if chosen is None:
            raise EpimartError(_why_no_model(list(fits), settings, record))
        record.add(FINAL, "final", "No smaller candidate is left.", "This is the final model.", model=chosen.variables)
        return chosen, fits[chosen]

    named = next((pair for pair in fits.items() if set(pair[0].variables) == set(study.final_variables)), None)
    if named is None:
        try:
            fit = fit_model(data.sample, study.final_variables, study.variance)
        except FitError as error:
            raise EpimartError(
                f"its final_variables cannot be fitted: {error}. Merge small categories or bands, or name others."
            ) from None
        named = describe_candidate(data.sample, fit, data.population, settings), fit
    failed = sorted(failed_criteria(named[0], settings, Decisions() if named[0] in fits else record))
    record.add(
        FINAL,
        "override",
        f"The criteria choose {';'.join(chosen.variables) if chosen else 'no model'}. The study's final_variables are "
        f"{';'.join(study.final_variables)}, which {'fail ' + ', '.join(failed) if failed else 'pass A.1 to A.4'}.",
        "final_variables overrides the criteria: this is the final model.",
        model=named[0].variables,
        alternative=chosen.variables if chosen else (),
        warn=bool(set(failed) - {"A.4"}),
    )
    return named


def _why_no_model(candidates: Sequence[Candidate], settings: Settings, record: Decisions) -> str:
    if not candidates:
        return " ".join(
            [
                f"no candidate is significant at {settings.entry_level:g}, so there is no model.",
                *record.warnings,
                "Try other candidates, or name final_variables.",
            ]
        )
    smallest = candidates[0]
    return (
        f"no model passes A.1 and A.2. The smallest, {smallest.variables[0]}, has {smallest.outcomes_per_variable:g} "
        f"cases (A.1 needs {settings.min_outcomes:g}) and {smallest.sparse_groups_percent:.0f}% sparse risk groups "
        f"(A.2 allows {settings.max_sparse_percent:g}%). Merge categories, use a larger survey or name final_variables."
    )


def _estimates(
    study: Study, data: StudyData, fit: Fit, critical_value: float, settings: Settings, record: Decisions
) -> pd.DataFrame:
    risks, borrowed = class_risks(data.sample, fit, data.population)
    known = [variable for variable in fit.variables if variable in data.population.categories]
    others = ", ".join(variable for variable in fit.variables if variable not in known)
    if not known:
        figures = f"The population is broken down by none of the final model's variables ({others})."
        decision = "Every area, sex and age gets the same prevalence."
    else:
        figures = f"The population gives {', '.join(known)}."
        decision = f"Its cells are split by the survey's shares of {others}." if others else "No shares are needed."
    record.add("Step III", "shares", figures, decision, model=fit.variables, warn=not known)
    if borrowed:
        figures = f"{len(borrowed)} of the population's groups have no respondents, such as {borrowed[0]}."
        decision = "They take the shares of the respondents who match them on the variables that entered first."
        record.add("Step III", "empty groups", figures, decision, model=fit.variables, warn=True)
    if study.medication:
        risks = correct_for_medication(risks, data.population, data.respondents, data.design, settings, record)
    estimates = area_estimates(data.population, risks, study, critical_value)
    estimates["note"] = None if known else decision
    estimates.loc[estimates["ci_lower"].isna(), "note"] = "The corrected prevalence is 100%, which has no interval."
    return estimates
