"""Writes the release folder, whole or not at all."""
