"""tables.xlsx: the headline tables for people to read, made from release.duckdb alone."""

from epimart.publishing.workbook.book import write_workbook

__all__ = ["write_workbook"]
