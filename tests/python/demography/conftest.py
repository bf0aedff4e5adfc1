import numpy as np
import pandas as pd
import pytest

AGES = np.array([0, 1, *range(5, 90, 5)])


@pytest.fixture(scope="session")
def count_rows():
    """Rows of claims_counts for one jurisdiction and sex. Each count is broadcast over years × age groups."""

    def make(
        cases, non_cases, case_deaths=0, non_case_deaths=0, incident=0, years=(2003, 2004, 2005), ages=AGES, **labels
    ):
        grid = pd.MultiIndex.from_product([years, ages], names=["year", "age_from"]).to_frame(index=False)
        labels = {"jurisdiction": "a", "condition": "diabetes", "sex": "F", "minimum_age": 1} | labels
        parts = [
            grid.assign(
                measure=measure, case_status=status, value=np.broadcast_to(values, (len(years), len(ages))).ravel()
            )
            for measure, status, values in [
                ("population", "case", cases),
                ("population", "non_case", non_cases),
                ("deaths", "case", case_deaths),
                ("deaths", "non_case", non_case_deaths),
                ("incident_cases", "case", incident),
            ]
            if values is not None
        ]
        return pd.concat(parts, ignore_index=True).assign(**labels)

    return make
