seeds:
  - name: survey_recodes
    description: >
      One row per condition of a recoding rule: Appendix 1 of the IPH briefings, for SLÁN 2007 (iph_slan_2007) and the
      Health and Social Wellbeing Survey 2005/06 (iph_hswb_2005). A survey takes one only where survey_options names it.
    config:
      column_types:
        survey: string
        variable: string
        rule: integer
        source: string
        answers: string
        at_least: double
        at_most: double
        below: double
        value: string
        multiplier: double
