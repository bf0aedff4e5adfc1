-- Lists every settings model that the released estimates are built from.
-- depends_on: {{ ref('released_estimates') }}, {{ ref('released_data_quality') }}
{% set relations = [ref('settings')] %}
{% if execute %}
    {% for node in epimart.ancestors('model.epimart.released_settings').values()
        if node.package_name == 'epimart' and node.name.endswith('_settings') %}
        {% do relations.append(node.relation_name) %}
    {% endfor %}
{% endif %}

{% for relation in relations %}
    select
        name,
        value
    from (select cast(columns(*) as text) from {{ relation }})
    unpivot include nulls (value for name in (columns(*)))
    -- It follows from the policy.
    where name <> 'rounding_base'
    {{ 'union' if not loop.last }}
{% endfor %}
order by all
