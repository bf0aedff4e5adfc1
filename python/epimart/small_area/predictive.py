"""The paper's posterior predictive checks as running sums, and an even sample of the draws for PSIS-LOO."""

from collections.abc import Sequence

import numpy as np
from scipy.special import xlogy

from epimart.small_area.part import Part

REPLICATE_EVERY = 4
# All chains together keep at most this many risks, but within these numbers of draws.
KEPT_RISKS, FEWEST_DRAWS, MOST_DRAWS = 4_000_000, 400, 2000


class PredictiveCheck:
    """One chain's sums, over the cells that have respondents."""

    def __init__(self, part: Part, generator: np.random.Generator, chains: int = 1) -> None:
        self._observed = np.flatnonzero(part.trials)
        self.trials = part.trials.ravel()[self._observed]
        self._whole_trials = np.maximum(np.rint(self.trials), 1).astype(np.int64)
        self.cases = part.cases.ravel()[self._observed]
        self._half_share, self._generator = part.half_share, generator
        self._is_effective = bool((self.trials % 1).any() or (self.cases % 0.5).any())
        halves = np.arange(2 * self._whole_trials.max() + 1) / 2
        self._x_log_x = xlogy(halves, halves)
        self.draws = self.replicates = self.worse_replicates = 0
        self.risk_sums, self.square_sums = np.zeros(len(self.trials)), np.zeros(len(self.trials))
        room = min(max(KEPT_RISKS // len(self.trials), FEWEST_DRAWS), MOST_DRAWS) // chains // 2 * 2
        self._risks, self._kept, self._keep_every = np.empty((room, len(self.trials)), np.float32), 0, 1

    @property
    def kept_risks(self) -> np.ndarray:
        return self._risks[: self._kept]

    def add(self, risks: np.ndarray) -> None:
        """Takes several draws of every cell's risk."""
        risks = risks.reshape(len(risks), -1).take(self._observed, axis=1)
        self._keep(risks)
        self.draws += len(risks)
        self.risk_sums += risks.sum(axis=0)
        self.square_sums += np.einsum("dc,dc->c", risks, risks)
        risks = np.minimum(risks[::REPLICATE_EVERY], 1 - 1e-12)
        excess = self._excess(self._replicate(risks), risks)
        self.replicates += len(risks)
        self.worse_replicates += int((excess >= 0).sum())

    def _keep(self, risks: np.ndarray) -> None:
        for number, draw in enumerate(risks, self.draws):
            if number % self._keep_every == 0:
                if self._kept == len(self._risks):
                    self._kept, self._keep_every = self._kept // 2, self._keep_every * 2
                    self._risks[: self._kept] = self._risks[::2]
                self._risks[self._kept] = draw
                self._kept += 1

    def _excess(self, replicas: np.ndarray, risks: np.ndarray) -> np.ndarray:
        """How much worse each replica fits its draw than the survey does."""
        if self._is_effective:
            # Effective counts have a binomial's variance but not its shape, on which the deviance would depend.
            theirs = (replicas - self._whole_trials * risks) ** 2 / self._whole_trials
            ours = (self.cases - self.trials * risks) ** 2 / self.trials
            return ((theirs - ours) / (risks * (1 - risks))).sum(axis=1)
        # Half the difference between the two deviances; the terms without the counts cancel.
        logits = np.log(risks / (1 - risks))
        return self._saturated(replicas) - self._saturated(self.cases) - ((replicas - self.cases) * logits).sum(axis=1)

    def _replicate(self, risks: np.ndarray) -> np.ndarray:
        """Halves vary less than whole cases do, so a fair replica records as many of its cases in halves."""
        if not self._half_share:
            return self._generator.binomial(self._whole_trials, risks)
        in_halves = np.minimum(self._half_share * risks, 1 - risks)
        wholes = self._generator.binomial(self._whole_trials, risks - in_halves)
        chance_of_half = np.minimum(2 * in_halves / (1 - risks + in_halves), 1)
        return wholes + self._generator.binomial(self._whole_trials - wholes, chance_of_half) / 2

    def _saturated(self, cases: np.ndarray) -> np.ndarray:
        halves = (2 * cases).astype(np.int64)
        return (self._x_log_x[halves] + self._x_log_x[2 * self._whole_trials - halves]).sum(axis=-1)


def pool_checks(checks: Sequence[PredictiveCheck]) -> dict[str, float]:
    """G and P come from the binomial's exact moments, which is what endless replicas would give."""
    trials, cases = checks[0].trials, checks[0].cases
    draws = sum(check.draws for check in checks)
    mean = sum(check.risk_sums for check in checks) / draws
    square = sum(check.square_sums for check in checks) / draws
    fit = float(((cases - trials * mean) ** 2).sum())
    penalty = float((trials * (mean - square) + trials**2 * (square - mean**2)).sum())
    p_value = sum(check.worse_replicates for check in checks) / sum(check.replicates for check in checks)
    return {"g": fit, "p": penalty, "d": fit + penalty, "bayesian_p_value": p_value}
