"""How well a model foretells each respondent from all the others, by Pareto-smoothed importance sampling.

The method is Vehtari, Gelman and Gabry's (2017). Respondents of one cell who gave one answer share one score.
"""

from dataclasses import dataclass

import numpy as np

from epimart.small_area.part import Part

# Rows of draws are worked through in pieces of about this many values.
PIECE = 200_000


@dataclass(frozen=True)
class LeaveOneOut:
    """Each array has an entry for each kind of respondent."""

    respondents: np.ndarray
    scores: np.ndarray
    pareto_k: np.ndarray

    def beside(self, best: "LeaveOneOut") -> dict[str, float]:
        gaps = self.scores - best.scores
        gap = float((self.respondents * gaps).sum())
        spread = (self.respondents * (gaps - gap / self.respondents.sum()) ** 2).sum()
        return {
            "elpd_loo": self.total,
            "elpd_difference": gap,
            "elpd_difference_se": float(np.sqrt(spread)),
            "max_pareto_k": float(self.pareto_k.max()),
        }

    @property
    def is_doubtful(self) -> bool:
        """Among thousands of cells, chance alone puts a few shapes above the limit."""
        return bool(self.respondents[self.pareto_k > 0.7].sum() > 0.01 * self.respondents.sum())

    @property
    def total(self) -> float:
        return float((self.respondents * self.scores).sum())


def leave_one_out(part: Part, risks: list[np.ndarray]) -> LeaveOneOut:
    """`risks` has each chain's draws in rows, with a column for each cell that has respondents."""
    trials, cases = (counts[part.trials > 0] for counts in (part.trials, part.cases))
    halves = np.zeros(len(trials)) if part.halves is None else part.halves[part.trials > 0]
    kinds = {1.0: cases - halves / 2, 0.5: halves, 0.0: trials - cases - halves / 2}
    width = max(PIECE // sum(map(len, risks)), 1)
    found: dict[float, list[np.ndarray]] = {answer: [] for answer in kinds}
    for start in range(0, len(trials), width):
        draws = np.concatenate([chain[:, start : start + width] for chain in risks]).T.clip(1e-15, 1 - 1e-7)
        draws = np.sort(np.ascontiguousarray(draws)).astype(float)
        for answer, counts in kinds.items():
            respondents = counts[start : start + width]
            own = draws[respondents > 1e-9]
            if answer == 0.5:
                ratios = np.sort((own * (1 - own)) ** -0.5)
            else:
                ratios = 1 / (own[:, ::-1] if answer else 1 - own)
            found[answer].append(np.array([respondents[respondents > 1e-9], *smoothed_scores(ratios)]))
    # By answer and then by cell, so that models with other numbers of draws line up.
    return LeaveOneOut(*np.hstack([piece for pieces in found.values() for piece in pieces]))


def smoothed_scores(ratios: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's log predictive density and Pareto k, from the inverses of its likelihoods in rising order."""
    draws = ratios.shape[1]
    size = int(np.ceil(min(draws / 5, 3 * np.sqrt(draws))))
    tail, cut = ratios[:, -size:], ratios[:, -size - 1, None]
    shape, scale = _fit_pareto(np.maximum(tail - cut, 1e-12 * cut))
    levels = np.log1p(-(np.arange(size) + 0.5) / size)
    smooth = np.minimum(cut + scale[:, None] * np.expm1(-shape[:, None] * levels) / shape[:, None], tail[:, -1:])
    weights = ratios[:, :-size].sum(axis=1) + smooth.sum(axis=1)
    return np.log((draws - size + (smooth / tail).sum(axis=1)) / weights), shape


def _fit_pareto(excess: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Zhang and Stephens' (2009) estimate for each sorted row, with the shape drawn a little toward 0.5."""
    size = excess.shape[1]
    points = 30 + int(np.sqrt(size))
    quartile = excess[:, max(int(size / 4 + 0.5) - 1, 0)]
    grid = 1 / excess[:, -1] + (1 - np.sqrt(points / (np.arange(points) + 0.5)))[:, None] / (3 * quartile)
    # Single precision is several times as fast, and these only weight the grid.
    single = excess.astype(np.float32)
    shapes = np.array([np.log1p(-rate[:, None] * single).mean(axis=1) for rate in grid.astype(np.float32)], float)
    with np.errstate(divide="ignore", invalid="ignore"):
        profile = np.nan_to_num(size * (np.log(-grid / shapes) - shapes - 1), nan=-np.inf, posinf=-np.inf)
    weights = np.exp(profile - profile.max(axis=0))
    rate = (grid * weights).sum(axis=0) / weights.sum(axis=0)
    shape = np.log1p(-rate[:, None] * excess).mean(axis=1)
    return (size * shape + 5) / (size + 10), -shape / rate
