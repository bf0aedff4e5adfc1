{% set bits = epimart.word_bits() %}
{% set words = 366 // bits %}

-- Claims are summed before they meet the registry, which halves the cost of the pass. A year has 366 days for each
-- provider type, kept as bits, so distinct days are counted without a table of them.
with day_bits as (
    select
        {% for word in range(2 * words) %}
            case
                when slots.slot between {{ word * bits }} and {{ (word + 1) * bits - 1 }}
                    then {{ epimart.one_bit('slots.slot % ' ~ bits) }}
            end as word_{{ word }},
        {% endfor %}
        cast(slots.slot as integer) as slot
    from range(0, 3 * 366) as slots (slot)
),

claims as (
    select
        {{ epimart.person_year_key('claims') }} as person_year_key,
        claims.service_date,
        claims.provider_type,
        -- Every claim has a slot, since an inner join is the fast one. Those from 732 on set no bit.
        coalesce({{ epimart.day_number('claims.service_date') }} % 366 + 366, 0) % 366
        + case claims.provider_type when 'gp' then 0 when 'specialist' then 366 else 732 end as slot
    from {{ ref('stg_physician_claims') }} as claims
    cross join {{ ref('claims_settings') }} as settings
),

tallies as (
    select
        claims.person_year_key,
        min(claims.service_date) as first_day,
        max(claims.service_date) as last_day,
        {% for provider in ['gp', 'specialist'] %}
            0
            {% for word in range(loop.index0 * words, loop.index * words) %}
                + coalesce(cast(bit_count(bit_or(day_bits.word_{{ word }})) as integer), 0)
            {% endfor %} as {{ provider }}_visits,
        {% endfor %}
        cast(count(*) as integer) as claims,
        cast(count(claims.provider_type) as integer) as claims_with_provider_type
    from claims
    inner join day_bits on claims.slot = day_bits.slot
    group by claims.person_year_key
),

years as (
    select
        tallies.*,
        {{ epimart.reporting_year('tallies.first_day') }} as year,
        {{ epimart.reporting_year('tallies.last_day') }} as last_day_year
    from tallies
    cross join {{ ref('claims_settings') }} as settings
),

people as (
    select person_hash, min(person_key) as person_key, min(birth_date) as birth_date, min(death_date) as death_date
    from {{ ref('int_people') }}
    group by person_hash
    having count(*) = 1 and count(problem) = 0
)

-- A sum stands if it is one known person's, within one year of their life. So a shared hash never merges two people.
select
    people.person_key,
    years.year,
    years.claims,
    years.claims_with_provider_type,
    years.gp_visits,
    years.specialist_visits,
    case
        when years.year = years.last_day_year and years.first_day >= people.birth_date
            and years.last_day <= coalesce(people.death_date, years.last_day) then null
        else years.person_year_key
    end as doubtful_key
from years
left join people on {{ epimart.xor_year('years.person_year_key', 'years.year') }} = people.person_hash
