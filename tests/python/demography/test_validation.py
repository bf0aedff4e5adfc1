import itertools
import math

import pandas as pd
import pytest
from statsmodels.stats.inter_rater import cohens_kappa
from statsmodels.stats.proportion import confint_proportions_2indep, proportion_confint

from epimart.demography.validation import agreement, validation


@pytest.mark.parametrize(("tp", "fp", "fn", "tn"), [(86, 21, 14, 679), (3, 0, 2, 9), (1, 7, 6, 2)])
@pytest.mark.parametrize("level", [0.95, 0.8])
def test_agrees_with_statsmodels(tp, fp, fn, tn, level):
    actual = agreement(tp, fp, fn, tn, level)
    for name, right, wrong in [("sensitivity", tp, fn), ("specificity", tn, fp), ("ppv", tp, fp), ("npv", tn, fn)]:
        limits = proportion_confint(right, right + wrong, 1 - level, "wilson")
        assert actual[name][:3] == pytest.approx((right / (right + wrong), *limits))
    limits = confint_proportions_2indep(tp, tp + fn, fp, fp + tn, method="newcomb", alpha=1 - level)
    assert actual["youden_index"][:3] == pytest.approx((tp / (tp + fn) - fp / (fp + tn), *limits))
    kappa = cohens_kappa([[tp, fp], [fn, tn]])
    margin = {0.95: 1.959964, 0.8: 1.2815516}[level] * kappa.std_kappa
    expected = kappa.kappa, max(kappa.kappa - margin, -1), min(kappa.kappa + margin, 1)
    assert actual["kappa"][:3] == pytest.approx(expected, abs=1e-6)


def test_every_table_with_empty_cells_has_a_value_in_range_or_a_reason():
    for cells in itertools.product([0, 1, 7], repeat=4):
        for estimate, lower, upper, note in agreement(*cells, 0.95).values():
            assert math.isnan(lower) == bool(note)
            assert note or (-1 - 1e-12 <= lower <= estimate <= upper <= 1 + 1e-12 and lower < upper)


def test_sparse_counts_add_up_to_all():
    rows = pd.DataFrame(
        [
            ("a", "reference_positive", "case", 5),
            ("a", "reference_positive", "case", 3),
            ("a", "reference_negative", "case", 1),
            ("b", "reference_positive", "non_case", 2),
            ("b", "reference_negative", "non_case", 19),
        ],
        columns=["jurisdiction", "measure", "case_status", "value"],
    )
    result = validation(rows.assign(condition="diabetes"), 0.95).set_index(["jurisdiction", "statistic"])
    assert list(result.loc["all", "estimate"][:4]) == pytest.approx([0.8, 0.95, 8 / 9, 19 / 21])
    assert result.loc[("b", "ppv"), "note"] == "Nobody in the reference standard is a case."
