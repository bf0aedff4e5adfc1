"""Times life tables, forecasts and the backtest on synthetic counts the size of a national hub's."""

import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from epimart.demography.backtest import backtest
from epimart.demography.case_flow import Assumptions
from epimart.demography.forecasts import forecasts
from epimart.demography.life_tables import life_tables
from epimart.project import project_directory

JURISDICTIONS = [f"jurisdiction {number}" for number in range(13)]
CONDITIONS = [f"condition {number}" for number in range(7)]


def grid(**axes: object) -> pd.DataFrame:
    return pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)


def main() -> None:
    counts = grid(
        jurisdiction=JURISDICTIONS,
        condition=CONDITIONS,
        year=range(2001, 2021),
        sex=["F", "M", "X"],
        age_from=[0, 1, *range(5, 90, 5)],
        case_status=["case", "non_case"],
        measure=["population", "deaths", "incident_cases"],
    )
    means = np.where(counts["measure"] == "population", 20_000, 5 * np.exp(counts["age_from"] / 14))
    counts = counts.assign(value=np.random.default_rng(0).poisson(means), minimum_age=1)
    projections = grid(
        jurisdiction=JURISDICTIONS, scenario=list("abcdefghi"), year=range(2020, 2031), sex=["F", "M"], age=range(101)
    ).assign(population=1000.0, _file="synthetic")
    fractions = pd.read_csv(project_directory() / "seeds/life_table_fractions.csv")

    steps: dict[str, Callable[[], tuple[pd.DataFrame, list[str]]]] = {
        "life tables": lambda: life_tables(counts, pd.DataFrame(), fractions, "hsieh", 0.95),
        "forecasts": lambda: forecasts(counts, projections, 5, Assumptions(), 0.95),
        "backtest": lambda: backtest(counts, 5, False, 0.95),
    }
    for name, step in steps.items():
        start = time.process_time()
        rows, _ = step()
        print(f"{name}: {len(rows):,} rows in {time.process_time() - start:.1f} s of CPU")


if __name__ == "__main__":
    main()
