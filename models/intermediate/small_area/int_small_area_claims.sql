select
    study,
    unnest(covariates) as covariate,
    cast(null as text) as area,
    year,
    cast(null as double) as rate,
    cast(null as double) as se,
    'Claims cannot be a covariate. Take them out of covariates.' as fault,
    cast(null as text) as unused
from {{ ref('stg_small_area_studies') }}
