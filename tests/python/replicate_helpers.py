"""The replicate weights that replicate_fixtures/make_fixtures.R made, and R's results with them."""

from pathlib import Path

import numpy as np
import pandas as pd

FIXTURES = Path(__file__).with_name("replicate_fixtures")
# Each set's row of survey_options, from replicate_weights on. The set repwt has none, and must be told by its values.
OPTIONS = {
    "bsw": "bsw*,Bootstrap,,,",
    "repwt": None,
    "jkn": f"JKN,jackknife,,{';'.join(['0.5'] * 12 + ['0.75'] * 12)},",
    "half": "half*,,,,",
    "fay": "fay*,fay,0.3,,estimate",
}


def factors(name, respondents):
    """Respondents are dealt to the PSUs in turn."""
    table = pd.read_csv(FIXTURES / "factors.csv").filter(regex=rf"^{name}\d")
    return table.iloc[np.arange(respondents) % len(table)].reset_index(drop=True)


def with_replicates(people, name):
    """The survey as an agency would give it out, with replicate weights in place of its design."""
    weights = factors(name, len(people)).mul(people["weight"].astype(float), axis=0)
    return people.drop(columns=["stratum", "psu"]).join(weights)


def from_r(name, result):
    rows = pd.read_csv(FIXTURES / "r_results.csv")
    return rows.loc[(rows["weights"] == name) & (rows["result"] == result), "value"].to_numpy()
