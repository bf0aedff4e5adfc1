"""`epimart explain`. The build's own models judge each record, and this only puts their verdicts in words."""
