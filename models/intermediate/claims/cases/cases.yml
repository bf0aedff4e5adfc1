models:
  - name: int_stay_matches
    description: >
      One row per diagnosis or procedure of a known person's stay, and code set that it is `listed_in`. `code_set` is that
      set too, unless a `problem` keeps the match from counting.
  - name: int_coded_records
    description: One row per code on a claim, stay or dispensing and code set of a condition, with any `problem`.
  - name: int_evidence
    description: >
      One row per coded record, condition and `role`: evidence, pregnancy, voiding or undoing. `problem` says why one does
      not count, in the words that `epimart explain` prints.
  - name: int_spells
    description: One row per person, condition and run of years in which the rule is met. One with a `problem` is no case.
  - name: int_cases
    description: >
      One row per spell of being a case, from `case_year` to `last_year` (9999 if it never lapses). A person's spells of one
      condition do not overlap or touch.
  - name: int_reference_people
    description: One row per row of reference_standard, with what the claims say of that person.
