"""Step I: forward selection."""

import math

from epimart.errors import EpimartError
from epimart.risk_groups.decisions import Decisions
from epimart.risk_groups.logistic import Fit, FitError, fit_model
from epimart.risk_groups.sample import Sample
from epimart.risk_groups.settings import Settings, Study
from epimart.risk_groups.significance import NestedTest, compare_nested

STAGE = "Step I"


def select_forward(sample: Sample, study: Study, settings: Settings, record: Decisions) -> list[tuple[Fit, NestedTest]]:
    """The models of the first 1, 2 … k variables to enter, each with its last variable's test."""
    try:
        current = fit_model(sample, (), study.variance)
    except FitError as error:
        raise EpimartError(f"even without variables, {error}. Use the variance design.") from None
    entered: list[tuple[Fit, NestedTest]] = []
    waiting = list(sample.categories)
    while trials := _try_each(sample, current, waiting, study, settings, record):
        waiting = sorted(trials, key=lambda variable: trials[variable][1].log_p)
        best = waiting[0]
        fit, test = trials[best]
        enters = test.log_p < math.log(settings.entry_level)
        record.add(
            STAGE,
            "entry",
            "; ".join(f"{variable}: {trials[variable][1]}" for variable in waiting) + ".",
            f"{best} enters." if enters else "No variable is significant, so selection stops.",
            model=current.variables,
            alternative=[best],
            value=math.exp(test.log_p),
            threshold=settings.entry_level,
        )
        if not enters:
            break
        current = fit
        entered.append(trials[waiting.pop(0)])
    if entered:
        record.add(STAGE, "initial", "Selection is over.", "This is the initial model.", model=current.variables)
    return entered


def _try_each(
    sample: Sample, current: Fit, waiting: list[str], study: Study, settings: Settings, record: Decisions
) -> dict[str, tuple[Fit, NestedTest]]:
    trials = {}
    for variable in waiting:
        try:
            fit = fit_model(sample, (*current.variables, variable), study.variance, current)
            trials[variable] = fit, compare_nested(sample, fit, current, study.variance, settings.design_df)
        except FitError as error:
            # Estimates that had quietly lost age would miss most of what sets areas apart.
            if variable == "age" and len(study.age_bands) > 1 and not study.final_variables:
                raise EpimartError(f"age cannot be fitted: {error}. Use wider age bands.") from None
            record.add(
                STAGE,
                "fit",
                f"The candidate {variable} cannot be fitted: {error}.",
                "It is left out of the selection. To use it, merge its small categories in survey_recodes.",
                model=current.variables,
                alternative=[variable],
                warn=True,
            )
    return trials
