models:
  - name: int_measures
    description: >
      One row per measure of claims_counts, and one for all the hospitalized_ ones: the name and `per` of its rate,
      whether it counts people, what the extracts must have to give it, and the table that it is counted from.
  - name: int_confidence
    description: One row, with the normal quantile z of the confidence level.
