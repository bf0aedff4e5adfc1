{{ config(post_hook="{{ epimart.report_messages() }}") }}

with projections as (
    select * from {{ ref('stg_population_projections') }}
),

-- Forecasts use F and M. Any other row has to be their total, give or take the publisher's rounding.
unused as (
    select
        min(_file) as file,
        concat_ws(', ', jurisdiction, scenario, year, 'age ' || age) as cell,
        coalesce(sum(population) filter (sex != 'X'), 0) as of_both_sexes
    from projections
    group by jurisdiction, scenario, year, age
    having abs(sum(population) filter (sex = 'X') - of_both_sexes) > least(200, 0.5 * of_both_sexes)
        + 0.01 * of_both_sexes
),

counted as (select distinct jurisdiction from {{ ref('claims_counts') }}),

unused_sex as (
    select
        format(
            '{}: {} cells (such as {}) have a sex that is neither F nor M, and are not the total of the two, so they '
            || 'would not be used. Write sex as F or M, or remove those rows.', file, count(*), min(cell)
        ) as message
    from unused
    group by file
),

unknown_jurisdiction as (
    select
        format(
            '{} names {}, for which there are no counts, so those rows are not used. Check the spelling.',
            projections._file, array_to_string(list_sort(list(distinct projections.jurisdiction))[:10], ', ')
        ) as message
    from projections
    anti join counted on projections.jurisdiction = counted.jurisdiction
    group by projections._file
),

lapsing_condition as (
    select
        'There are no life tables, forecasts or backtests for ' || {{ epimart.sorted_list('condition') }}
        || ', since a case need not stay one.' as message
    from {{ ref('claims_counts') }}
    where {{ epimart.has_note_code(epimart.lapsing_code()) }}
    having count(*) > 0
)

{{ epimart.finding('unused_sex', 'error') }}
union all
{{ epimart.finding('unknown_jurisdiction', 'warning') }}
union all
{{ epimart.finding('lapsing_condition', 'info') }}
