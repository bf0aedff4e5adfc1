"""What every part of the reader shares: the declared tables, the column map, limits and one reading's findings."""
