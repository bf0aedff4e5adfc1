"""Keeps small counts out of the release: secondary suppression and its audit."""
