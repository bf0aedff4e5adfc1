# Makes replicate weights for the two synthetic surveys of the methods' tests, and records what R makes of them.
# Run `Rscript make_fixtures.R` in this folder. Recorded with R 4.2 and survey 4.1.
suppressMessages(library(survey))
set.seed(2018)

# Respondents are dealt in turn to 24 PSUs: pairs, or for the stratified jackknife strata of two and of four.
psus <- data.frame(psu = 1:24, pair = rep(1:12, each = 2), stratum = rep(1:9, rep(c(2, 4), c(6, 3))), one = 1)
made <- function(strata, ...) as.svrepdesign(svydesign(~psu, strata = strata, weights = ~one, data = psus), ...)
designs <- list(
  bsw = made(~stratum, type = "subbootstrap", replicates = 30), repwt = made(NULL, type = "JK1"),
  jkn = made(~stratum, type = "JKn"), half = made(~pair, type = "BRR"), fay = made(~pair, type = "Fay", fay.rho = 0.3)
)
factors <- lapply(designs, function(design) round(weights(design, "analysis"), 6))
table <- do.call(cbind, factors)
colnames(table) <- paste0(rep(names(factors), sapply(factors, ncol)), sequence(sapply(factors, ncol)))
write.csv(table, "factors.csv", row.names = FALSE, quote = FALSE)

# Each is declared as a user would declare a file's columns.
arguments <- list(
  bsw = list(type = "bootstrap"), repwt = list(type = "JK1", scale = 23 / 24),
  jkn = list(type = "JKn", scale = 1, rscales = rep(c(0.5, 0.75), each = 12)), half = list(type = "BRR"),
  fay = list(type = "Fay", rho = 0.3, mse = TRUE)
)
declared <- function(people, name) {
  weights <- factors[[name]][(seq_len(nrow(people)) - 1) %% 24 + 1, ] * people$weight
  do.call(svrepdesign, c(list(data = people, repweights = weights, weights = people$weight), arguments[[name]]))
}

small <- read.csv("../small_area/fixtures/clustered.csv")
years <- small$age - small$age_told
small$new <- ifelse(small$diabetes == 0, 0, ifelse(years < 0, NA, pmax(1 - years / 2, 0)))
risk <- read.csv("../risk_groups/fixtures/survey.csv")
risk$band <- factor(risk$age)
risk$smoking <- relevel(factor(risk$smoking), "never")
risk$sex <- relevel(factor(risk$sex), names(which.max(table(risk$sex[!is.na(risk$outcome)]))))

rows <- NULL
for (name in names(designs)) {
  adults <- subset(declared(small, name), age >= 20)
  results <- list(
    prevalence_of_a = SE(svymean(~diabetes, subset(adults, area == "a"), na.rm = TRUE)),
    prevalence_of_all = SE(svymean(~diabetes, adults, na.rm = TRUE)),
    incidence_of_all = SE(svyratio(~new, ~I(1 - diabetes + new), subset(adults, !is.na(new))))
  )

  design <- subset(declared(risk, name), !is.na(outcome))
  fit <- svyglm(outcome ~ band + sex + smoking, design, family = quasibinomial(), control = glm.control(1e-13, 50))
  older <- update(subset(design, age >= 45), diagnosed = pmax(outcome, on_medication))
  measured <- update(subset(older, !is.na(hba1c)), undiagnosed = (1 - diagnosed) * (hba1c >= 6.5), cell = paste(sex, age))
  cells <- svyby(~undiagnosed, ~cell, measured, svymean, covmat = TRUE)
  results <- c(results, list(
    covariance = vcov(fit), degrees_of_freedom = degf(design), medication = SE(svyratio(~diagnosed, ~outcome, older)),
    undiagnosed = SE(svycontrast(cells, c(`F 45` = 3000, `F 65` = 2000, `M 45` = 2500, `M 65` = 1500)))
  ))
  values <- signif(unlist(results), 9)
  rows <- rbind(rows, data.frame(weights = name, result = rep(names(results), lengths(results)), value = values))
}
write.csv(rows, "r_results.csv", row.names = FALSE, quote = FALSE)
