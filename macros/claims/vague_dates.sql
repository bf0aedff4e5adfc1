{# A date column `d` of a staged table has `_d_precision` beside it: year, month, or NULL for a known day. #}

{% macro first_possible_day(record, column) -%}
    {%- set day = record ~ '.' ~ column -%}
    case {{ record }}._{{ column }}_precision
        when 'year' then make_date(year({{ day }}), 1, 1)
        when 'month' then make_date(year({{ day }}), month({{ day }}), 1)
        else {{ day }}
    end
{%- endmacro %}

{% macro last_possible_day(record, column) -%}
    {%- set day = record ~ '.' ~ column -%}
    case {{ record }}._{{ column }}_precision
        when 'year' then make_date(year({{ day }}), 12, 31)
        when 'month' then last_day({{ day }})
        else {{ day }}
    end
{%- endmacro %}

{# The assumed day, moved between `earliest` and `latest` as far as its year or month allows. NULL is no bound. #}
{% macro day_between(record, column, earliest, latest) -%}
    case
        when {{ record }}._{{ column }}_precision is null or {{ record }}.{{ column }} is null
            then {{ record }}.{{ column }}
        else greatest(
            least(
                greatest({{ record }}.{{ column }}, {{ earliest }}), {{ latest }},
                {{ epimart.last_possible_day(record, column) }}
            ),
            {{ epimart.first_possible_day(record, column) }}
        )
    end
{%- endmacro %}

{% macro is_placeholder(date) -%}
    (
        year({{ date }}) >= 9000
        or {{ date }} in (date '{{ var('epimart_spellings').placeholder_dates | join("', date '") }}')
    )
{%- endmacro %}
