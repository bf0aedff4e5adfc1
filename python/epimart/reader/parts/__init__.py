"""A table's files as scans, with their cells under our names."""
