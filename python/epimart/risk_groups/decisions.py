"""The record of what a study decided and why."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Decisions:
    rows: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(
        self,
        stage: str,
        criterion: str,
        figures: str,
        decision: str,
        *,
        model: Sequence[str] = (),
        alternative: Sequence[str] = (),
        value: float | None = None,
        threshold: float | None = None,
        warn: bool = False,
    ) -> None:
        self.rows.append(
            {
                "step": len(self.rows) + 1,
                "stage": stage,
                "criterion": criterion,
                "model": ";".join(model) or None,
                "alternative": ";".join(alternative) or None,
                "value": value,
                "threshold": threshold,
                "figures": figures,
                "decision": decision,
            }
        )
        if warn:
            self.warnings.append(f"{figures} {decision}")


def format_p(log_p: float) -> str:
    """A p-value from its natural logarithm, however small."""
    if log_p > -700:
        return f"{math.exp(log_p):.3g}"
    exponent, remainder = divmod(log_p / math.log(10), 1)
    return f"{10**remainder:.2f}e{exponent:.0f}"
