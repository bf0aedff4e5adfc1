models:
  - name: disclosure_settings
    description: One row, of the settings for the release.
  - name: claims_releasable_rates
    description: >
      One row per crude rate that is protected together: the jurisdictions', those of several diseases and, under
      rounding, the subgroups'. One that is not `is_listed` is only a part of others.
  - name: claims_primary_suppression
    description: One row per such rate, with its true counts and the ways in which they are small.
  - name: claims_secondary_suppression
    description: >
      One row per such rate: which of its counts to hide, and the alternative tables in which they differ by one.
  - name: claims_shown_rates
    description: One row per listed rate, as the release shows it, and with the private reason that it is hidden.
  - name: claims_shown_standardized_rates
    description: One row per standardized rate of those, as the release shows it.
  - name: claims_suppression
    description: >
      One row per released rate of a jurisdiction, with the reason that it is hidden. Keep it private: telling small counts from those that
      protect them gives values away.
  - name: claims_audit_input
    description: One row per released rate, with its true counts and whether a reader can see them.
  - name: claims_audit
    description: >
      One row per year: how many small counts it has, and how each was shown to be in doubt. The model fails if one
      can be worked out.
  - name: claims_hidden_age_groups
    description: One row per five-year row of claims_rates, with whether the release keeps its exact counts back.
  - name: claims_life_table_reach
    description: One row per row of claims_life_tables, with the deaths behind it and the most that one could move it.
  - name: claims_rounded_validation
    description: One row per row of claims_validation, worked out again from its counts rounded to round_to.
  - name: rounding_secret
    description: One row, of the secret behind random rounding, or empty text under another policy. Keep it private.
