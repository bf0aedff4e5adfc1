with entries as (
    select
        geography,
        area,
        year,
        unnest(map_keys(_other)) as covariate,
        unnest(map_values(_other)) as written
    from {{ epimart.input_table('area_covariates') }}
)

-- A covariate is standardized, so its unit does not matter.
select
    *,
    {{ epimart.finite_number("trim(written, '%$€£ ')") }} as value
from entries
where written is not null
