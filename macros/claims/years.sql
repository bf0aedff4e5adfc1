{# The reporting year of a date: the calendar year in which it starts. #}
{% macro reporting_year(date, start_month='settings.year_start_month') -%}
    (cast(year({{ date }}) as integer) - cast(month({{ date }}) < {{ start_month }} as integer))
{%- endmacro %}

{# The reporting year in which a person turns 0, so that their age in any year is that year less this one.
   Ages are taken on the first day of the seventh month. Moving the birth back a day puts a birthday on
   that day before it; someone born later in their first year comes to -1, which age_in() makes 0. #}
{% macro age_zero_year(birth_date, start_month='settings.year_start_month') -%}
    (
        {{ epimart.reporting_year('(' ~ birth_date ~ ' - 1)', '(' ~ start_month ~ ' + 5) % 12 + 1') }}
        + cast({{ start_month }} <= 6 as integer)
    )
{%- endmacro %}

{% macro age_in(year, age_zero_year) -%}
    greatest({{ year }} - {{ age_zero_year }}, 0)
{%- endmacro %}

{% macro first_day_of(year) -%}
    make_date({{ year }}, settings.year_start_month, 1)
{%- endmacro %}

{# The day on which a year's ages are taken. #}
{% macro middle_of(year) -%}
    make_date({{ year }} + cast(settings.year_start_month > 6 as integer), (settings.year_start_month + 5) % 12 + 1, 1)
{%- endmacro %}
