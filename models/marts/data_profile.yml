models:
  - name: data_profile
    description: >
      One row per jurisdiction, table of records and month: every month of the collection period, and any other that has
      records. Small counts are not suppressed, so it is never released.
    data_tests:
      - epimart.one_row_per:
          name: data_profile_key
          arguments:
            key: [jurisdiction, input_table, month]
    columns:
      - name: jurisdiction
        data_type: string
        description: As the records give it, whether or not the registry has it.
      - name: input_table
        data_type: string
        description: physician_claims, hospital_stays or drug_claims.
      - name: month
        data_type: date
        description: The first day of the month of service, admission or dispensing. NULL for rows with no readable date.
      - name: year
        data_type: integer
        description: '{{ doc("year") }}'
      - name: records
        data_type: bigint
        description: The rows of the input, whether used or set aside. 0 for a month without any.
      - name: usual_records
        data_type: bigint
        description: What the nearest years have in this month, by which gaps are judged. NULL outside the period.
      - name: is_in_period
        data_type: boolean
        description: Whether the month is in the jurisdiction's collection period.
