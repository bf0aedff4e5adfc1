{# Fails for each key that a mart has twice. A NULL is a value like any other, as in an open age group.
   Grouping the hashes first takes half the time of grouping a large mart's text. #}
{% test one_row_per(model, key) %}
    {% set columns = [] %}
    {% for name in key %}
        {% do columns.append(adapter.quote(name)) %}
    {% endfor %}

    with repeated as (
        select {{ epimart.hash_of(columns) }} as key_hash from {{ model }} group by key_hash having count(*) > 1
    )

    select {{ columns | join(', ') }}, count(*) as row_count
    from {{ model }}
    where {{ epimart.hash_of(columns) }} in (select key_hash from repeated)
    group by {{ columns | join(', ') }}
    having count(*) > 1
{% endtest %}
