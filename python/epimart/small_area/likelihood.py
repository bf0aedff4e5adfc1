"""The binomial likelihood of one chain, and the quadratic stand-in from which its proposals come."""

import numpy as np
from scipy.special import logit

from epimart.small_area.metropolis import CASES, LOG_LIKELIHOOD, LOGIT, PROPOSED, SLOPE, TRIALS, WEIGHT, try_steps
from epimart.small_area.part import Part


def class_rates(part: Part) -> np.ndarray:
    return (part.cases.sum(axis=1) + 0.5) / (part.trials.sum(axis=1) + 1 / (2 * part.overall_rate) + 0.5)


class Likelihood:
    def __init__(self, part: Part, logits: np.ndarray) -> None:
        self.cells = np.zeros((PROPOSED + 1, *part.trials.shape))
        self.cells[TRIALS], self.cells[CASES], self.cells[LOGIT] = part.trials, part.cases, logits
        self.cells[LOG_LIKELIHOOD] = part.cases * logits - part.trials * np.logaddexp(0, logits)
        self.weights, self.slopes, self.logits = self.cells[WEIGHT], self.cells[SLOPE], self.cells[LOGIT]
        # The first stand-in touches the likelihood at each cell's own rate, shrunk toward its class's.
        rates = class_rates(part)[:, None]
        strength = 4 / (rates * (1 - rates))
        risks = (part.cases + strength * rates) / (part.trials + strength)
        self._averages = self._tangent(logit(risks), risks)
        self._use_averages()

    def risks(self) -> np.ndarray:
        return 1 / (1 + np.exp(-np.maximum(self.logits, -35)))

    def adapt(self, rate: float) -> None:
        """Moves the stand-in toward the likelihood's average slope and curvature over the draws. For warm-up only."""
        for average, value in zip(self._averages, self._tangent(self.logits, self.risks()), strict=True):
            average += rate * (value - average)
        self._use_averages()

    def try_steps(self, steps: np.ndarray, starts: np.ndarray, margins: np.ndarray) -> np.ndarray:
        """Adds the steps to the logits of the runs of areas that pass the Metropolis test, and says which did."""
        try_steps(self.cells, steps, starts, margins, np.zeros(steps.shape[1]))
        return margins > 0

    def _tangent(self, logits: np.ndarray, risks: np.ndarray) -> tuple[np.ndarray, ...]:
        expected = self.cells[TRIALS] * risks
        return logits, self.cells[CASES] - expected, expected * (1 - risks)

    def _use_averages(self) -> None:
        logits, slopes, self.weights[:] = self._averages
        self.slopes[:] = slopes - self.weights * (self.logits - logits)


class Stride:
    """Proposes a draw from a Gaussian that overshoots its mean, or now and then a step part of the way to one.

    Short steps free a block whose likelihood has a heavier tail than its stand-in. A block takes more of them
    the more often it was rejected in warm-up.
    """

    def __init__(self, blocks: int) -> None:
        self.rejections = np.zeros(blocks)

    def propose(self, distance: np.ndarray, overshoot: float, generator: np.random.Generator) -> np.ndarray:
        """The step, given the whitened distance to the Gaussian's mean. It leaves that Gaussian invariant."""
        caution = np.minimum(0.02 + 1.5 * self.rejections, 0.9)
        length = np.minimum(generator.random(len(caution)) / caution, 1)
        kept = np.where(length < 1, np.sqrt(1 - length * length), -overshoot)
        step = generator.standard_normal(distance.shape)
        step *= np.sqrt(1 - kept * kept)
        step += (1 - kept) * distance
        return step

    def record(self, accepted: np.ndarray, rate: float) -> None:
        if rate:
            self.rejections += rate * (~accepted - self.rejections)
