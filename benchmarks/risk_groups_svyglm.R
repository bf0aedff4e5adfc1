# The forward selection of benchmarks/risk_groups.py in R: Rscript risk_groups_svyglm.R SAMPLE.csv CANDIDATE ...
# Prints the order of entry, the log10 p-values and the seconds that the selection took.
suppressMessages(library(survey))
options(survey.lonely.psu = "adjust")
arguments <- commandArgs(trailingOnly = TRUE)
waiting <- arguments[-1]
people <- read.csv(arguments[1], na.strings = "")
people[waiting] <- lapply(people[waiting], factor)

# regTermTest(method = "LRT") without its refit of the smaller model, which would double R's time, and on the log
# scale, since its p-values underflow to ties.
log_p <- function(larger, smaller) {
  added <- setdiff(names(coef(larger)), names(coef(smaller)))
  effects <- Re(eigen(solve(larger$naive.cov[added, added], vcov(larger)[added, added]), only.values = TRUE)$values)
  weights <- c(effects, -(deviance(smaller) - deviance(larger)) / larger$df.residual) / max(effects)
  counts <- c(rep(1, length(effects)), larger$df.residual)
  slope <- function(zeta) sum(counts * weights / (1 - 2 * zeta * weights))
  zeta <- uniroot(slope, c(1 / (2 * min(weights)), 0.5) * (1 - 1e-9), tol = 1e-13)$root
  w <- sign(zeta) * sqrt(sum(counts * log1p(-2 * zeta * weights)))
  v <- zeta * sqrt(2 * sum(counts * (weights / (1 - 2 * zeta * weights))^2))
  pnorm(w + log(v / w) / w, lower.tail = FALSE, log.p = TRUE)
}

started <- proc.time()[["elapsed"]]
design <- subset(svydesign(~1, strata = ~stratum, weights = ~weight, data = people), !is.na(outcome))
fit <- function(variables) svyglm(reformulate(c("1", variables), "outcome"), design, family = quasibinomial())
entered <- c()
current <- fit(NULL)
while (length(waiting) > 0) {
  best <- list(p = Inf)
  for (variable in waiting) {
    trial <- fit(c(names(entered), variable))
    p <- log_p(trial, current)
    if (p < best$p) best <- list(p = p, variable = variable, fit = trial)
  }
  if (best$p >= log(0.05)) break
  entered[best$variable] <- best$p / log(10)
  current <- best$fit
  waiting <- setdiff(waiting, best$variable)
}
cat(paste(names(entered), collapse = ";"), paste(entered, collapse = ";"), proc.time()[["elapsed"]] - started, "\n")
