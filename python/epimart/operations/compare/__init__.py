"""`epimart compare`: what changed between two release folders."""
