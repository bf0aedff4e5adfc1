seeds:
  - {name: members, description: Five synthetic people named for their histories.}
  - {name: billings, description: Their synthetic physician claims.}
  - {name: admissions, description: Their synthetic hospital stays.}
