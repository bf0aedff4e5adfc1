models:
  - name: released_claims_subgroups
    config: {alias: claims_subgroups}
  - name: released_claims_subgroup_rates
    description: >
      One row per subgroup and row of claims_rates, for prevalence, incidence and mortality at the pooled ages. Only the
      policy `rounding` releases them. A hidden count may be 0.
    config: {alias: claims_subgroup_rates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_claims_subgroup_standardized_rates
    description: One row per subgroup and row of claims_standardized_rates, for prevalence, incidence and mortality.
    config: {alias: claims_subgroup_standardized_rates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
      - name: rounded_to
        description: '{{ doc("rounded_to") }}'
  - name: released_claims_subgroup_comparisons
    description: >
      One row per row of claims_subgroup_standardized_rates: the subgroup's ratio to its jurisdiction, from the observed
      and expected counts, both rounded.
    config: {alias: claims_subgroup_comparisons}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_claims_person_time_rates
    description: >
      One row per row of claims_rates for incidence and mortality at the pooled ages: events per 1,000 covered
      person-years. There is an `all` only where every jurisdiction has them.
    config: {alias: claims_person_time_rates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
      - name: estimate
        description: The released crude rate, scaled from people to person-years.
  - name: released_claims_multimorbidity
    config: {alias: claims_multimorbidity}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
      - name: rounded_to
        description: The step to which standardized_estimate is rounded. NULL if it is exact or withheld.
