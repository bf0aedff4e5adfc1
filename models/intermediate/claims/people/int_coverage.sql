with spans as (
    select
        person_key,
        first_year,
        last_year,
        max(last_year) over (
            partition by person_key order by first_year, last_year rows between unbounded preceding and 1 preceding
        ) as covered_through
    from {{ ref('int_spans') }}
    where problem is null
)

select
    person_key,
    greatest(first_year, covered_through + 1) as first_year,
    last_year
from spans
where covered_through is null or last_year > covered_through
