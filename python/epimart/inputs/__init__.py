"""Finds the user's files and presents each input table as one typed view."""
