"""Joinpoint regression of yearly rates."""

from epimart.trends.single import fit_joinpoints

__all__ = ["fit_joinpoints"]
