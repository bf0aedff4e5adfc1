{# Models that an earlier release had, by schema, each with the one that took its place. #}
{% macro retired_models() %}
    {{ return({
        'intermediate': {
            'agreement_statistics': 'int_agreement_statistics',
            'backtest_cases': 'int_backtest_cases',
            'chiang_life_tables': 'int_chiang_life_tables',
            'demography_counts': 'int_demography_counts',
            'forecast_cases': 'int_forecast_cases',
            'int_claim_matches': 'int_coded_records',
            'risk_group_area_cells': 'int_risk_group_area_cells',
            'risk_group_categories': 'int_risk_group_categories',
            'risk_group_cells': 'int_risk_group_cells',
            'risk_group_population': 'int_risk_group_population',
            'risk_group_population_checks': 'int_risk_group_population_checks',
            'risk_group_respondents': 'int_risk_group_respondents',
            'risk_group_results': 'int_risk_group_results',
            'risk_group_strata': 'int_risk_group_strata',
            'risk_group_study_checks': 'int_risk_group_study_checks',
            'small_area_cells': 'int_small_area_cells',
            'small_area_classes': 'int_small_area_classes',
            'small_area_count_checks': 'int_small_area_count_checks',
            'small_area_counts': 'int_small_area_counts',
            'small_area_data_quality': 'int_small_area_data_quality',
            'small_area_direct_rates': 'int_small_area_direct_rates',
            'small_area_fits': 'int_small_area_fits',
            'small_area_neighbors': 'int_small_area_neighbors',
            'small_area_population': 'int_small_area_population',
            'small_area_population_checks': 'int_small_area_population_checks',
            'small_area_respondents': 'int_small_area_respondents',
            'small_area_standard': 'int_small_area_standard',
            'small_area_study_checks': 'int_small_area_study_checks',
        },
        'staging': {
            'omop_conditions': 'input_files',
            'stg_survey_respondents': 'int_survey_respondents',
            'stg_survey_values': 'int_survey_values',
            'survey_answer_counts': 'int_survey_answer_counts',
            'survey_answers': 'int_survey_answers',
            'survey_checks': 'int_survey_checks',
            'survey_data_quality': 'int_survey_data_quality',
            'survey_deprivation_fifths': 'int_survey_deprivation_fifths',
            'survey_recoded_answers': 'int_survey_recoded_answers',
            'survey_recoded_values': 'int_survey_recoded_values',
            'survey_sample': 'int_survey_sample',
        },
    }) }}
{% endmacro %}

{# dbt leaves a renamed model's table in the warehouse, and some of these hold respondents. #}
{% macro drop_retired_models(models, is_new_input) %}
    {% set neighbors = {'staging': 'input_files', 'intermediate': 'int_people'} %}
    {% for schema, successors in epimart.retired_models().items() %}
        {% set neighbor = graph.nodes['model.epimart.' ~ neighbors[schema]] %}
        {% for name, successor in successors.items() if is_new_input or 'model.epimart.' ~ successor in models %}
            {% set relation = adapter.get_relation(neighbor.database, neighbor.schema, name) %}
            {% do adapter.drop_relation(relation) if relation %}
        {% endfor %}
    {% endfor %}
{% endmacro %}
