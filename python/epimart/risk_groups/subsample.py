"""What the measured subsample adds: unreported diagnoses from medication, and undiagnosed diabetes from HbA1c."""

import numpy as np
import pandas as pd
from scipy.linalg import block_diag

from epimart.errors import EpimartError
from epimart.risk_groups.decisions import Decisions
from epimart.risk_groups.design import Design
from epimart.risk_groups.estimates import prevalence, stack, subgroups
from epimart.risk_groups.population import ClassRisks, Population
from epimart.risk_groups.replicates import Replicates
from epimart.risk_groups.settings import Settings, Study


def correct_for_medication(
    risks: ClassRisks,
    population: Population,
    respondents: pd.DataFrame,
    design: Design | Replicates,
    settings: Settings,
    record: Decisions,
) -> ClassRisks:
    """Scales older classes' risks by (diagnosed or on medication) / diagnosed, and carries that factor's variance."""
    chosen = _subsample(respondents, "medication", settings)
    weight, reported, medicated = respondents.loc[chosen, ["subsample_weight", "outcome", "medication"]].to_numpy().T
    if not reported.any():
        raise EpimartError(
            f"no case aged {settings.adjustment_age} or more has a weight and an answer on medication, so there is "
            "nothing to correct by. Check its recodes, or clear `medication`."
        )
    diagnosed = np.maximum(reported, medicated)
    factor = weight @ diagnosed / (weight @ reported)
    everyone = np.zeros(len(weight), int)
    variance = np.maximum(design.subset(chosen).ratio_covariance(everyone, weight * diagnosed, weight * reported), 0)
    record.add(
        "Adjustment",
        "medication",
        f"Among {len(weight):,} respondents aged {settings.adjustment_age} or more, counting those on medication who "
        f"report no diagnosis multiplies prevalence by {factor:.4f} (standard error {variance.item() ** 0.5:.4f}).",
        "Cases at those ages are multiplied by that factor.",
        value=factor,
    )
    older = (population.classes["age_from"] >= settings.adjustment_age).to_numpy()
    scale = np.where(older, factor, 1)
    gradient = np.column_stack([risks.gradient * scale[:, None], risks.risk * older])
    return ClassRisks(np.minimum(risks.risk * scale, 1), gradient, block_diag(risks.covariance, variance))


def total_prevalence(
    population: Population,
    respondents: pd.DataFrame,
    design: Design | Replicates,
    study: Study,
    settings: Settings,
    critical_value: float,
) -> pd.DataFrame:
    """The subsample's prevalence by sex and band, applied to the whole geography."""
    everyone = population.counts.sum(axis=1)
    older = (population.classes["age_from"] >= settings.adjustment_age) & everyone.any(axis=0)
    classes = population.classes[older].drop_duplicates().reset_index(drop=True)
    index = pd.MultiIndex.from_frame(classes)
    counts = everyone @ (
        index.get_indexer(pd.MultiIndex.from_frame(population.classes))[:, None] == np.arange(len(index))
    )
    group = index.get_indexer(pd.MultiIndex.from_frame(respondents[["sex", "age_from"]]))
    chosen = _subsample(respondents, "hba1c", settings) & (group >= 0)
    measured, group = respondents[chosen], group[chosen]
    sizes = np.bincount(group, minlength=len(classes))
    for sex, age_from in index[sizes == 0]:
        raise EpimartError(
            f"no respondent of sex {sex} aged {study.band_label(age_from)} has a weight and a value of {study.hba1c}. "
            "Use wider age bands, or clear `hba1c`."
        )
    is_high = (measured["hba1c"] >= settings.hba1c_threshold).to_numpy()
    if is_high.mean() > 0.9:
        raise EpimartError(
            f"nearly all values of {study.hba1c} are {settings.hba1c_threshold:g} or more. "
            "If they are in mmol/mol, set risk_group_hba1c_threshold to 48."
        )
    diagnosed = ((measured["outcome"] == 1) | (measured["medication"] == 1)).to_numpy()
    weight = measured["subsample_weight"].to_numpy()
    share = weight / np.bincount(group, weight)[group]
    identity = np.eye(len(classes))

    subgroup_keys, values = [], []
    measures = {"diagnosed": diagnosed, "undiagnosed": is_high & ~diagnosed, "total": is_high | diagnosed}
    for measure, is_case in measures.items():
        risk = np.bincount(group, share * is_case)
        covariance = design.subset(chosen).ratio_covariance(group, share * is_case, share)
        for subgroup, covered in subgroups(classes, study):
            values.append(prevalence(ClassRisks(risk, identity, covariance), counts * covered, critical_value))
            behind = {"respondents": sizes[covered].sum(), "respondent_cases": is_case[covered[group]].sum()}
            subgroup_keys.append({"measure": measure, **subgroup, **behind})
    return stack(population.periods, subgroup_keys, values)


def _subsample(respondents: pd.DataFrame, measurement: str, settings: Settings) -> np.ndarray:
    """Completeness on the candidates is not asked for, since no model is fitted here."""
    answered = respondents[["outcome", measurement]].notna().all(axis=1)
    return (
        answered & (respondents["subsample_weight"] > 0) & (respondents["age_from"] >= settings.adjustment_age)
    ).to_numpy()
