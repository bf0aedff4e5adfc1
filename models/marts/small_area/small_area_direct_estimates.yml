models:
  - name: small_area_direct_estimates
    description: >
      One row per study, level, area and measure: the design-based estimate from that place's own respondents,
      crude and for all ages, beside the selected model's. It holds small counts of respondents.
    data_tests:
      - epimart.one_row_per:
          name: small_area_direct_estimates_key
          arguments:
            key: [study, level, area, measure]
    columns:
      - {name: study, data_type: text, description: '{{ doc("small_area_study") }}'}
      - {name: level, data_type: text, description: '{{ doc("small_area_level") }}'}
      - {name: area, data_type: text, description: '{{ doc("small_area_area") }}'}
      - {name: measure, data_type: text, description: '{{ doc("small_area_measure") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - {name: geography, data_type: text, description: '{{ doc("small_area_geography") }}'}
      - {name: year, data_type: integer, description: '{{ doc("small_area_year") }}'}
      - {name: area_name, data_type: text, description: '{{ doc("small_area_area_name") }}'}
      - {name: region, data_type: text, description: The region of an area. NULL at other levels.}
      - {name: respondents, data_type: bigint, description: "Respondents in the denominator, unweighted."}
      - name: respondent_cases
        data_type: bigint
        description: Respondents in the numerator, unweighted. One who counts as half a new case is one respondent.
      - {name: per, data_type: integer, description: '{{ doc("per") }}'}
      - {name: estimate, data_type: double, description: The weighted rate among respondents whose status is known.}
      - {name: se, data_type: double, description: "Its standard error, from replicate weights or else from strata and PSUs."}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - {name: modeled_estimate, data_type: double, description: The selected model's estimate.}
      - {name: modeled_ci_lower, data_type: double, description: Lower limit of its posterior interval.}
      - {name: modeled_ci_upper, data_type: double, description: Upper limit of its posterior interval.}
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
