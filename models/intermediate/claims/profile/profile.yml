models:
  - name: int_claim_values
    description: From one pass over the claims, a row per field and code as it is spelled, and a row per day.
  - name: int_drug_values
    description: One row per jurisdiction, month and drug code as it is spelled, with its system and its whole form.
  - name: int_record_months
    description: One row per jurisdiction, input table and month (NULL if unreadable), with all its rows, used or not.
  - name: int_extract_end
    description: One row, with the extract's last day, and the last that the settings let count.
