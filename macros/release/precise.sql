{# Precise figures come from the exact counts. Only digits that are noise are dropped. #}

{# The coarsest of the steps 1, 2, 5, 10 … at which rounding moves a value by a quarter of `se` at most. #}
{% macro precise_step(se) -%}
    list_filter(
        list_transform(
            [10, 5, 2, 1, 0.5],
            lambda multiple: round(multiple * pow(10, floor(log10(nullif({{ se }}, 0) / 2))), 14)
        ),
        lambda step: step <= ({{ se }}) / 2
    )[1]
{%- endmacro %}

{# Like `blurred`, for a relation that also has `spread`: the standard error, or what stands in where there is none.
   An estimate without one cannot be rounded, so it is withheld unless it is 0 or rests on nothing hidden. #}
{% macro precise(relation) -%}
    select
        * replace (
            {% for column, step in [
                ('estimate', 'rounded_to'), ('ci_lower', 'rounded_to'), ('ci_upper', 'rounded_to'), ('se', 'rounded_to / 2')
            ] %}
                case
                    when rounded_to is not null then {{ epimart.to_step(column, step) }}
                    when not is_too_coarse then {{ column }}
                end as {{ column }}{{ ',' if not loop.last }}
            {% endfor %}
        )
    from (
        select
            *,
            if(estimate is null, null, {{ epimart.precise_step('spread') }}) as rounded_to,
            coalesce(rounded_to is null and estimate <> 0 and reach > 0, false) as is_too_coarse,
            false as is_coarse
        from {{ relation }}
    )
{%- endmacro %}

{# The relation's rows, rounded as the setting summary_figures asks. #}
{% macro summarized(relation) -%}
    {% for choice, rounded in [('protected', epimart.blurred), ('precise', epimart.precise)] %}
        select * from (
            with chosen as (
                select * from {{ relation }}
                where (select summary_figures from {{ ref('disclosure_settings') }}) = '{{ choice }}'
            )
            select * from ({{ rounded('chosen') }})
        )
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
{%- endmacro %}
