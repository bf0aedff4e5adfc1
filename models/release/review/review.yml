models:
  - name: release_review
    description: >
      One row per finding for whoever signs the release off: the policy, what it withholds, and how many small counts a
      reader could still work out. It is never released.
    columns:
      - name: found
        description: How many of `out_of` the item is true of. Both are NULL on a row of plain text.
  - name: review_ranges
    description: One row per released rate, with its true counts and the range in which a reader would put each.
  - name: review_precise_figures
    description: One row, of the small counts within precise figures, and how many of them those figures give away.
  - name: review_two_years
    description: One row, of the small counts at open-ended ages, and how many follow from two years' cases.
  - name: review_nested_definitions
    description: One row, of the small differences between definitions that share codes, and how many are shown exactly.
