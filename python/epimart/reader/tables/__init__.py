"""From a table's parts to its typed query."""
