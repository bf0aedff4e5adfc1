-- A month's usual records are the median of the same month in the four nearest years, so that a season is no gap.
with records as (
    select jurisdiction, input_table, year(month) * 12 + month(month) - 1 as month_number, records
    from {{ ref('int_record_months') }}
),

insured as (
    select jurisdiction, year, cast(sum(value) as double) as people
    from {{ ref('int_cohort_counts') }}
    where condition is null and measure = 'population'
    group by jurisdiction, year
),

tables as (
    select tables.input_table from (values ('physician_claims'), ('hospital_stays')) as tables (input_table)
    union distinct
    select input_table from records
    union distinct
    select input_table from {{ ref('int_case_rules') }}
),

calendar as (
    select
        years.jurisdiction,
        tables.input_table,
        years.year,
        steps.step,
        cast(years.year * 12 + settings.year_start_month - 1 + steps.step as integer) as month_number
    from {{ ref('int_collection_years') }} as years
    cross join {{ ref('claims_settings') }} as settings
    cross join tables
    cross join range(0, 12) as steps (step)
),

months as (
    select
        calendar.*,
        coalesce(insured.people, 0) as people,
        cast(coalesce(records.records, 0) as double) as records
    from calendar
    left join insured on calendar.jurisdiction = insured.jurisdiction and calendar.year = insured.year
    left join records
        on calendar.jurisdiction = records.jurisdiction and calendar.input_table = records.input_table
            and calendar.month_number = records.month_number
),

-- As with years, a month with under a tenth of the average record's month holds strays.
weighed as (
    select
        *,
        case
            when 10 * records * sum(records) over whole > sum(records * records) over whole then month_number
        end as solid_month
    from months
    window whole as (partition by jurisdiction, input_table)
),

covered as (
    select
        *,
        people > 0 and count(solid_month) over (partition by jurisdiction, input_table, year) > 0
        and month_number between min(solid_month) over whole and max(solid_month) over whole as is_covered
    from weighed
    window whole as (partition by jurisdiction, input_table)
),

-- Scaled down to a smaller registry but never up, so that growth at neither end makes a gap.
peers as (
    select
        own.jurisdiction,
        own.input_table,
        own.month_number,
        other.records * least(own.people / other.people, 1) as records,
        row_number() over (
            partition by own.jurisdiction, own.input_table, own.month_number
            order by abs(other.year - own.year), other.year
        ) as nearness
    from covered as own
    inner join covered as other
        on own.jurisdiction = other.jurisdiction and own.input_table = other.input_table and own.step = other.step
            and own.year <> other.year and other.is_covered
),

seasons as (
    select jurisdiction, input_table, month_number, median(records) as records
    from peers
    where nearness <= 4
    group by jurisdiction, input_table, month_number
),

-- For a month that no other year covers.
levels as (
    select jurisdiction, input_table, median(records) as records, avg(people) as people
    from covered
    where is_covered
    group by jurisdiction, input_table
)

select
    covered.jurisdiction,
    covered.input_table,
    covered.year,
    covered.month_number,
    make_date(cast(floor(covered.month_number / 12) as integer), covered.month_number % 12 + 1, 1) as month,
    covered.people,
    covered.records,
    covered.is_covered,
    case
        when levels.records is null then 0
        else coalesce(seasons.records, levels.records * least(covered.people / levels.people, 1))
    end as usual_records
from covered
left join levels on covered.jurisdiction = levels.jurisdiction and covered.input_table = levels.input_table
left join seasons
    on covered.jurisdiction = seasons.jurisdiction and covered.input_table = seasons.input_table
        and covered.month_number = seasons.month_number
