models:
  - name: claims_inequality
    description: >
      One row per jurisdiction, ranked breakdown, statistic, condition, reported year, sex, ages (20+ and all), measure
      and case status: how the rate changes from the most disadvantaged subgroup to the best-off.
    data_tests:
      - epimart.one_row_per:
          name: claims_inequality_key
          arguments:
            key: [jurisdiction, breakdown, statistic, condition, year, sex, age_from, age_to, measure, case_status]
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - name: breakdown
        data_type: text
        description: The breakdown whose subgroups are compared. Those without a rank, and `unknown`, are left out.
      - name: statistic
        data_type: text
        description: >
          `slope_index` is the fitted standardized rate at the best-off end less that at the most disadvantaged, and
          `relative_index` the first over the second. So a burden on the disadvantaged gives a slope below 0 and a ratio
          below 1. `excess_cases` is the measure's events beyond those at the best-off subgroup's rates.
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - {name: sex, data_type: text, description: '{{ doc("sex") }}'}
      - {name: age_from, data_type: integer, description: '{{ doc("age_from") }}'}
      - {name: age_to, data_type: integer, description: '{{ doc("age_to") }}'}
      - {name: age_group, data_type: text, description: '{{ doc("age_group") }}'}
      - {name: measure, data_type: text, description: '{{ doc("claims_measure") }}'}
      - {name: case_status, data_type: text, description: '{{ doc("claims_case_status") }}'}
      - name: per
        data_type: integer
        description: The number of people that a slope index refers to. NULL for the other statistics.
      - name: estimate
        data_type: double
        description: A difference of rates, a ratio, or a number of events in the year.
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: subgroup_count
        data_type: integer
        description: How many ranked subgroups have people of this sex and these ages.
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
      - {name: warning, data_type: text, description: '{{ doc("warning") }}'}
