{% set is_linked = epimart.has_method('claims') %}

with covariates as (
    select
        study,
        geography,
        year,
        bands[1] as first_age,
        unnest(covariates) as covariate
    from {{ ref('stg_small_area_studies') }}
),

named as (
    select
        *,
        substring(covariate, len('claims:') + 1) as condition
    from covariates
    where starts_with(covariate, 'claims:')
),

-- Only what is released goes in, so no modeled figure can tell more of the claims than the release does.
released as (
    {% if is_linked %}
        select
            breakdown,
            subgroup,
            lower(condition) as condition,
            year,
            age_from,
            estimate / per as rate,
            sqrt(se ^ 2 + coalesce(rounded_to, 0) ^ 2 / 12) / per as se
        from {{ ref('released_claims_subgroup_standardized_rates') }}
        where jurisdiction = 'all' and sex = 'all' and measure = 'prevalence' and subgroup != 'unknown'
    {% else %}
        select '' as breakdown, '' as subgroup, '' as condition, 0 as year, 0 as age_from, 0e0 as rate, 0e0 as se
        where false
    {% endif %}
),

-- Most of a breakdown's subgroups must be areas, and most areas subgroups, unless it has the geography's name.
fitting as (
    select
        named.study,
        named.covariate,
        released.breakdown,
        released.year,
        released.age_from,
        lower(released.breakdown) = lower(named.geography) as is_namesake,
        count(areas.area) as shared
    from named
    inner join released on named.condition = released.condition
    left join {{ ref('stg_areas') }} as areas on named.geography = areas.geography and released.subgroup = areas.area
    group by
        named.study, named.covariate, named.geography, named.year, named.first_age,
        released.breakdown, released.year, released.age_from
    having shared > if(is_namesake, 0, greatest(count(*), (
            select count(*) from {{ ref('stg_areas') }} as listed
            where listed.geography = named.geography
        )) / 2)
    qualify row_number() over (
            partition by named.study, named.covariate
            order by
                is_namesake desc, abs(released.year - named.year) asc, released.year asc, shared desc,
                released.breakdown asc, abs(released.age_from - named.first_age) asc, released.age_from desc
        ) = 1
),

offered as (
    select
        condition,
        string_agg(distinct breakdown, ', ' order by breakdown) as breakdowns
    from released
    group by condition
)

select
    named.study,
    named.covariate,
    released.subgroup as area,
    released.year,
    released.rate,
    released.se,
    case
        when {{ not is_linked }} then format('{} needs the claims. Unset EPIMART_METHODS.', named.covariate)
        when fitting.study is not null then null
        when offered.condition is not null
            then format(
                    '{} needs a breakdown whose subgroups are the areas of {}, and none of {} is. Add it to the '
                    || 'setting breakdowns, with the same codes as in the table areas.',
                    named.covariate, named.geography, offered.breakdowns
                )
        {% if is_linked %}
            when named.condition not in (
                    select lower(known.condition) from {{ ref('stg_case_definitions') }} as known
                )
                then format('{} names no condition of case_definitions. Correct covariates.', named.covariate)
        {% endif %}
    end as fault,
    case
        when fitting.study is not null then null
        when settings.release_policy != 'rounding'
            then 'only released rates are used, and subgroups are released only under the release_policy rounding'
        else 'the release has no rates of that condition by subgroup. It needs claims, and the setting breakdowns'
    end as unused
from named
cross join {{ ref('disclosure_settings') }} as settings
left join offered on named.condition = offered.condition
left join fitting on named.study = fitting.study and named.covariate = fitting.covariate
left join released
    on named.condition = released.condition and fitting.breakdown = released.breakdown
        and fitting.year = released.year and fitting.age_from = released.age_from
