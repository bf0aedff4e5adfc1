"""Barker et al.'s Bayesian small-area estimates of prevalence and incidence."""
