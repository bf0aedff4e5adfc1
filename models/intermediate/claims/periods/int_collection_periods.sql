-- A year at either end with under a tenth of a typical year's usable records holds strays.
-- A jurisdiction with too few records to judge by takes the period of all of them together.
with years as (
    select
        jurisdiction,
        year,
        cast(sum(records) as double) as records
    from {{ ref('int_record_tallies') }}
    where problem is null and input_table <> 'drug_claims'
    group by grouping sets ((jurisdiction, year), (year))  -- noqa: PRS
),

compared as (
    select
        *,
        -- The size of the average record's year, which any number of stray years hardly moves.
        sum(records * records) over (partition by jurisdiction)
        / sum(records) over (partition by jurisdiction) as typical_records
    from years
),

found as (
    select
        jurisdiction,
        min(year) as first_year,
        max(year) as last_year
    from compared
    where records >= typical_records / 10 and (jurisdiction is null or typical_records >= 100)
    group by jurisdiction
),

jurisdictions as (select distinct jurisdiction from {{ ref('int_people') }}),

periods as (
    select
        jurisdictions.jurisdiction,
        coalesce(settings.first_year, own.first_year, pooled.first_year) as first_year,
        coalesce(settings.last_year, own.last_year, pooled.last_year) as last_year,
        settings.run_in_years
    from jurisdictions
    cross join {{ ref('claims_settings') }} as settings
    left join found as own on jurisdictions.jurisdiction = own.jurisdiction
    left join found as pooled on pooled.jurisdiction is null
)

select
    jurisdiction,
    first_year,
    last_year,
    first_year + run_in_years as first_reported_year
from periods
