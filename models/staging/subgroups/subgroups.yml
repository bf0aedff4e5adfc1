models:
  - name: stg_person_groups
    description: One row per row of person_groups.
  - name: stg_subgroups
    description: One row per distinct row of subgroups. The subgroup `unknown` has no rank.
