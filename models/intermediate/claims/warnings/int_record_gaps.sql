-- docs/data-quality.md gives each rule with its reason.
with months as (
    select
        *,
        records <= usual_records / 3 as is_low,
        -- The low months of one run share this number.
        count_if(records > usual_records / 3) over (partition by jurisdiction, input_table order by month_number) as run
    from {{ ref('int_month_profile') }}
    where people > 0
),

usable as (
    select jurisdiction, input_table, year, cast(sum(records) as double) as records
    from {{ ref('int_record_tallies') }}
    where problem is null
    group by jurisdiction, input_table, year
),

tables as (
    select
        jurisdiction,
        input_table,
        count(*) as months,
        max(run) as last_run,
        sum(records) >= 1000 or (sum(records) >= 24 and count_if(records > 0) >= 3) as can_be_judged,
        count_if(is_covered) as covered_months,
        count_if(is_covered and records = 0) as empty_months,
        -- Records come in bunches, so months vary more than Poisson counts. 0.455 is the median of chi-square.
        least(greatest(median(case
            when is_covered and records + usual_records > 0 then 4 * pow(sqrt(records) - sqrt(usual_records), 2)
        end) / 0.455, 1), 25) as dispersion
    from months
    group by jurisdiction, input_table
),

runs as (
    select
        months.jurisdiction,
        months.input_table,
        months.year,
        months.run,
        months.run in (0, tables.last_run) as is_at_an_end,
        tables.months as table_months,
        tables.dispersion,
        tables.covered_months >= 12 as has_a_rhythm,
        count(*) as months,
        count_if(months.records = 0) as empty_months,
        sum(months.records) as records,
        sum(months.usual_records) as usual_records,
        left(cast(min(months.month) as string), 7) as first_month,
        left(cast(max(months.month) as string), 7) as last_month,
        (tables.empty_months - count_if(months.is_covered and months.records = 0) + 1.0)
        / (tables.covered_months - count_if(months.is_covered) + 2.0) as chance_of_empty_month
    from months
    inner join tables on months.jurisdiction = tables.jurisdiction and months.input_table = tables.input_table
    where months.is_low and tables.can_be_judged
    group by
        months.jurisdiction, months.input_table, months.year, months.run, tables.last_run, tables.months,
        tables.dispersion, tables.covered_months, tables.empty_months
),

gaps as (
    select
        jurisdiction,
        input_table,
        year,
        max(months) = 12 as is_empty,
        bool_or(is_at_an_end) as is_at_an_end,
        {{ epimart.sorted_list(
            "first_month || case when last_month > first_month then ' to ' || last_month else '' end"
        ) }} as months
    from runs
    where {{ epimart.poisson_deviance('records', 'usual_records') }} >= 28 * dispersion
        or (
            has_a_rhythm and usual_records > 0
            and pow(chance_of_empty_month, empty_months) * case when is_at_an_end then 1 else table_months end < 0.0005
        )
    group by jurisdiction, input_table, year
),

years as (
    select
        months.jurisdiction,
        months.input_table,
        months.year,
        max(months.people) as people,
        sum(months.records) as records,
        sum(months.usual_records) as usual_records,
        coalesce(max(usable.records), 0) as usable_records
    from months
    left join usable
        on months.jurisdiction = usable.jurisdiction and months.input_table = usable.input_table
            and months.year = usable.year
    group by months.jurisdiction, months.input_table, months.year
),

expected as (
    select
        *,
        usual_records * median(usable_records / nullif(records, 0)) over own as usual_usable_records,
        -- A small jurisdiction may have no stay by chance, where the others have few.
        sum(usable_records) over own = 0 and (
            sum(usable_records) over everywhere = 0
            or max(people) over own * least(
                sum(usable_records) over everywhere
                / nullif(sum(people) over everywhere - sum(people) over own, 0) * count(*) over own, 1
            ) >= 7
        ) as is_absent
    from years
    window own as (partition by jurisdiction, input_table), everywhere as (partition by input_table)
),

judged as (
    select
        expected.jurisdiction,
        expected.input_table,
        expected.year,
        expected.is_absent,
        gaps.months,
        case
            when expected.is_absent or gaps.is_empty then 'no'
            when gaps.is_at_an_end then 'partial'
            when gaps.year is not null then 'gap_in'
            when tables.can_be_judged and expected.usable_records < expected.usual_usable_records * 2 / 3
                and {{ epimart.poisson_deviance('expected.usable_records', 'expected.usual_usable_records') }}
                >= 28 * tables.dispersion then case when expected.usable_records = 0 then 'no' else 'few' end
        end as fault
    from expected
    inner join tables on expected.jurisdiction = tables.jurisdiction and expected.input_table = tables.input_table
    left join gaps
        on expected.jurisdiction = gaps.jurisdiction and expected.input_table = gaps.input_table
            and expected.year = gaps.year
),

placed as (
    select
        *,
        bool_and(coalesce(fault = 'no', false) or input_table = 'drug_claims') over (partition by jurisdiction, year)
            as has_no_records,
        coalesce(fault in ('no', 'partial'), false) as is_lost,
        count(fault) over earlier as faulty_years,
        count(*) over earlier - count(fault) over earlier as whole_years,
        lag(fault) over (partition by jurisdiction, input_table order by year) = 'no' as follows_empty_year
    from judged
    window earlier as (
        partition by jurisdiction, input_table order by year rows between unbounded preceding and 1 preceding
    )
)

select
    jurisdiction,
    input_table,
    year,
    case
        when fault = 'partial' or (has_no_records and not is_absent) then 'partial_year'
        else fault || '_' || input_table
    end as code,
    months
from placed
where fault is not null
union all
select
    placed.jurisdiction,
    placed.input_table,
    placed.year,
    case when placed.whole_years < settings.run_in_years then 'short_run_in' else 'after_empty_year' end as code,
    cast(null as string) as months
from placed
cross join {{ ref('claims_settings') }} as settings
inner join {{ ref('int_collection_periods') }} as periods on placed.jurisdiction = periods.jurisdiction
where not placed.is_lost and placed.faulty_years > 0 and placed.year >= periods.first_reported_year
    and (placed.whole_years < settings.run_in_years or placed.follows_empty_year)
