"""Confidence limits for crude and age-standardized rates."""
