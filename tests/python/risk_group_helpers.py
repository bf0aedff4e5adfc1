"""Builds a study's data from plain frames, as the SQL models would."""

import numpy as np
import pandas as pd

from epimart.risk_groups.assembly import assemble
from epimart.risk_groups.decisions import Decisions
from epimart.risk_groups.settings import Settings, Study
from epimart.risk_groups.study import run_study

BANDS = (18, 45, 65)


def population_rows(counts, candidates, **breakdown):
    """One area whose counts are for F then M, in each of BANDS."""
    cells = pd.MultiIndex.from_product([["F", "M"], BANDS], names=["sex", "age_from"]).to_frame(index=False)
    categories = "\x1f".join(breakdown.get(name, "") for name in candidates)
    return cells.assign(scenario="main", year=2010, area="a", region=None, categories=categories, population=counts)


def study_data(people, candidates, population=None, replicates=None, **definition):
    """`people` has `outcome` and the candidates, with `age` as a band's lower bound."""
    study = Study("test", "outcome", BANDS, **definition)
    defaults = {"weight": 1.0, "stratum": 0, "psu": np.nan, "household_id": np.nan, "medication": np.nan, "age": 18}
    people = people.assign(**{name: value for name, value in defaults.items() if name not in people})
    people = people.assign(age_from=people["age"], subsample_weight=people["weight"], cell=0)
    people["lacks"] = np.where(people["outcome"].isna(), "outcome", None)
    categories = []
    for place, variable in enumerate(candidates):
        codes, names = pd.factorize(people[variable], sort=True)
        people["cell"] += codes << (8 * place)
        categories += [(variable, code, str(name), 8, 8 * place) for code, name in enumerate(names)]
    cells = (
        people.assign(respondents=1, cases=people["outcome"], case_weight=people["weight"] * people["outcome"])
        .dropna(subset="outcome")
        .groupby("cell", as_index=False)[["respondents", "cases", "weight", "case_weight"]]
        .sum()
    )
    strata = people.groupby("stratum")["psu"].agg(lambda psu: psu.nunique() + psu.isna().sum())
    categories = pd.DataFrame(categories, columns=["variable", "code", "category", "bits", "first_bit"])
    population = population_rows(1000, candidates) if population is None else population
    return study, assemble(study, candidates, categories, cells, people, strata, population, replicates)


def run(people, candidates, population=None, settings=None, **definition):
    """The marts' rows, and the warnings."""
    record = Decisions()
    tables = run_study(*study_data(people, candidates, population, **definition), settings or Settings(), record)
    return tables, " ".join(record.warnings)


def from_counts(columns, *groups):
    """Respondents from rows of categories, then the number of cases and of respondents."""
    rows = [(*group, float(n < cases)) for *group, cases, respondents in groups for n in range(respondents)]
    return pd.DataFrame(rows, columns=[*columns, "outcome"])


def overall(estimates):
    return estimates[(estimates["level"] == "total") & (estimates["sex"] == "all") & estimates["is_all_ages"]].iloc[0]
