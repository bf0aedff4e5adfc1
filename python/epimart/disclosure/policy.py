"""What has to be protected, and what a rounded count tells a reader."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Policy:
    """The fields are columns of `disclosure_settings`."""

    suppress_below: int = 6
    protect_across_conditions: bool = True
    protect_small_groups: bool = True
    release_policy: str = "suppression"
    round_to: int = 1

    @property
    def relies_on_rounding(self) -> bool:
        """Random rounding does not: it comes on top of a suppression that would protect exact counts."""
        return self.release_policy == "rounding"

    def rounded(self, counts: NDArray[np.int64]) -> NDArray[np.int64]:
        """Halves go up, and only 0 reads as 0."""
        return np.maximum((counts + self.round_to // 2) // self.round_to, counts > 0) * self.round_to

    def range_of(self, shown: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The least and the greatest count that would be shown as each of these."""
        start = shown - self.round_to // 2
        least = np.maximum(np.where(shown > self.round_to, start, 1), self.suppress_below)
        return least * (shown > 0), (start + self.round_to - 1) * (shown > 0)
