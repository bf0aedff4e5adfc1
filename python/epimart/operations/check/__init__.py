"""`epimart check` runs the build's own checks, in a warehouse that it then throws away."""
