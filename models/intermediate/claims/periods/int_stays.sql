with stays as (
    select
        stay_rows.person_key,
        stay_rows.admission_date,
        stay_rows.year,
        coalesce(max(stay_rows.discharge_date), stay_rows.admission_date) as last_day,
        cast(count(*) as integer) as row_count
    from {{ ref('int_stay_rows') }} as stay_rows
    inner join {{ ref('int_insured') }} as insured
        on stay_rows.person_key = insured.person_key and stay_rows.year between insured.first_year and insured.last_year
    where stay_rows.problem is null
    group by stay_rows.person_key, stay_rows.admission_date, stay_rows.year
),

ordered as (
    select
        *,
        max(last_day) over (
            partition by person_key order by admission_date rows between unbounded preceding and 1 preceding
        ) as earlier_last_day
    from stays
),

-- A stay that begins by the end of an earlier one, as a transfer does, goes on with its episode.
episodes as (
    select
        *,
        max(case when coalesce(admission_date > earlier_last_day, true) then admission_date end) over (
            partition by person_key order by admission_date rows unbounded preceding
        ) as episode_start
    from ordered
)

select person_key, admission_date, year, row_count, last_day, episode_start
from episodes
