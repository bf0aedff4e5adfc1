"""The commands' work, apart from their arguments and printing."""
