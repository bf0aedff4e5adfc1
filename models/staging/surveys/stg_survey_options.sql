select
    survey,
    respondent_id,
    recoding,
    replicate_weights,
    lower(replicate_method) as replicate_method,
    fay_factor,
    try_cast({{ epimart.split_list("replace(replicate_scale, ',', '.')") }} as double[]) as replicate_scales,
    lower(replicate_center) as replicate_center,
    lower(pool_by) as pool_by,
    lower(pooling) as pooling
from {{ epimart.input_table('survey_options') }}
