models:
  - name: publication
    description: >
      One row per table that this build wrote to the release folder. Building it is what publishes, and it is empty
      after a run that was not a whole build.
    config:
      pre_hook: "{{ epimart.plan_release() }}"
