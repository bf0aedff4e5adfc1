"""report.html: one self-contained page, made from release.duckdb alone."""

from epimart.report.page import write_report

__all__ = ["write_report"]
