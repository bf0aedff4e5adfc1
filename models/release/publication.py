from typing import Any

from epimart.dbt_models import typed_relation
from epimart.publishing.release import COLUMNS, publish_planned


def model(dbt: Any, session: Any) -> Any:
    # Nothing is published unless the audit passes, and these private marts and their tests do too.
    dbt.ref("claims_audit")
    dbt.ref("claims_cases")
    dbt.ref("claims_forecast_backtest")
    dbt.ref("claims_run_in")
    dbt.ref("claims_trends")
    dbt.ref("data_profile")
    dbt.ref("estimates")
    dbt.ref("release_review")
    # A table is published if it is named here.
    dbt.ref("released_about")
    dbt.ref("released_boundaries")
    dbt.ref("released_claims_forecasts")
    dbt.ref("released_claims_health_expectancy")
    dbt.ref("released_claims_life_tables")
    dbt.ref("released_claims_rate_ratios")
    dbt.ref("released_claims_rates")
    dbt.ref("released_claims_standardized_rates")
    dbt.ref("released_claims_trends")
    dbt.ref("released_claims_validation")
    dbt.ref("released_data_quality")
    dbt.ref("released_estimates")
    dbt.ref("released_input_files")
    dbt.ref("released_risk_group_changes")
    dbt.ref("released_risk_group_coefficients")
    dbt.ref("released_risk_group_decisions")
    dbt.ref("released_risk_group_estimates")
    dbt.ref("released_risk_group_models")
    dbt.ref("released_risk_group_residuals")
    dbt.ref("released_risk_group_risks")
    dbt.ref("released_risk_group_total_prevalence")
    dbt.ref("released_settings")
    dbt.ref("released_small_area_coefficients")
    dbt.ref("released_small_area_direct_estimates")
    dbt.ref("released_small_area_estimates")
    dbt.ref("released_small_area_models")
    return typed_relation(session, publish_planned(session), COLUMNS)
