sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: survey_options
        description: One row per survey that is joined from files, borrows a recoding, has replicate weights or pools years.
        columns:
          - name: survey
            data_type: text
            config: {meta: {required: true}}
            description: The name of the file or folder in surveys/.
          - name: respondent_id
            data_type: text
            description: The column on which the survey's files are joined, such as SEQN. Without it they are stacked.
          - name: recoding
            data_type: text
            description: A further `survey` of survey_recodes whose variables apply too, such as iph_slan_2007.
          - name: replicate_weights
            data_type: text
            description: The numbered columns of replicate weights, such as bsw* for bsw1, bsw2 and so on.
          - name: replicate_method
            data_type: text
            description: bootstrap, jackknife, brr, fay or sdr. Without it, the weights' values have to show it.
          - name: fay_factor
            data_type: double
            description: With brr or fay, what the half that is left out keeps of its weight, such as 0.5.
          - name: replicate_scale
            data_type: text
            description: What multiplies the squared deviations, in place of the method's. One number, or one for each.
          - name: replicate_center
            data_type: text
            description: What the deviations are from, mean (of the replicates, the default) or estimate.
          - name: pool_by
            data_type: text
            description: The variable that tells pooled years apart, or `file` if each file is one. Weights are rescaled.
          - name: pooling
            data_type: text
            description: Each year's share, equal (the default), respondents or same_total.

      - name: survey_recodes
        description: >
          One row per condition of a rule that derives a variable from a survey's columns. The first rule whose
          conditions all hold gives the value. The variables age, sex, weight, stratum, psu, household_id and area can
          be derived too, and `include` (1 or 0) filters respondents.
        columns:
          - name: survey
            data_type: text
            config: {meta: {required: true}}
            description: The survey's name, or that of a recoding which survey_options gives to surveys.
          - name: variable
            data_type: text
            config: {meta: {required: true}}
            description: The variable to derive, as studies name it.
          - name: rule
            data_type: integer
            config: {meta: {required: true}}
            description: The order in which rules are tried. Rows that share a number must all hold.
          - name: source
            data_type: text
            config: {meta: {required: true}}
            description: The survey's column to look at.
          - name: answers
            data_type: text
            description: The answers that match, `;`-separated; (empty) is a blank. With no answers or range, all but a blank.
          - name: at_least
            data_type: double
            description: Numbers from this one up match too.
          - name: at_most
            data_type: double
            description: The end of the range, inclusive.
          - name: below
            data_type: double
            description: The end of the range, exclusive.
          - name: value
            data_type: text
            config: {meta: {required: column}}
            description: The category; (answer) keeps this row's answer; empty makes the variable missing.
          - name: multiplier
            data_type: double
            description: "With (answer), converts the unit: 0.01 for BMI × 100."

      - name: survey_bmi_corrections
        description: >
          One row per variable that holds BMI categories: measured BMI where there is one, and otherwise the self-
          reported one corrected by age-sex factors.
        columns:
          - name: survey
            data_type: text
            config: {meta: {required: true}}
            description: The name of the file or folder in surveys/.
          - name: variable
            data_type: text
            config: {meta: {required: true}}
            description: The variable to derive, as studies name it.
          - name: measured_bmi
            data_type: text
            config: {meta: {required: true}}
            description: The variable with measured BMI, missing outside the subsample.
          - name: reported_bmi
            data_type: text
            description: The variable with self-reported BMI. Give this, or the next two.
          - name: reported_weight
            data_type: text
            description: The variable with self-reported weight in kilograms.
          - name: reported_height
            data_type: text
            description: The variable with self-reported height in meters.
          - name: age_bands
            data_type: text
            config: {meta: {required: true}}
            description: Lower bounds of the age bands that get a factor each, such as 18;45;65.
          - name: cut_points
            data_type: text
            description: Where the categories start. Without it, 25;30.

      - name: survey_deprivation
        description: One row per variable that holds deprivation fifths, from 1 (least deprived) to 5.
        columns:
          - name: survey
            data_type: text
            config: {meta: {required: true}}
            description: The name of the file or folder in surveys/.
          - name: variable
            data_type: text
            config: {meta: {required: true}}
            description: The variable to derive, as studies name it.
          - name: deprivation_index
            data_type: text
            config: {meta: {required: true}}
            description: As in deprivation_scores.
          - name: place
            data_type: text
            config: {meta: {required: true}}
            description: The variable that says where a respondent lives.
          - name: place_level
            data_type: text
            config: {meta: {required: true}}
            description: "`unit` if that is one of the index's units, `area` if it is a larger area."

      - name: deprivation_scores
        description: One row per index and small unit, such as an electoral division.
        columns:
          - name: deprivation_index
            data_type: text
            config: {meta: {required: true}}
            description: Your name for the index.
          - name: unit
            data_type: text
            config: {meta: {required: true}}
            description: The unit's code.
          - name: score
            data_type: double
            config: {meta: {required: true}}
            description: Higher is more deprived. Negate an index that runs the other way.
          - name: area
            data_type: text
            description: The larger area that holds the unit, where respondents are placed by area.
          - name: population
            data_type: double
            description: The unit's population, which weights it in its area's score.
