{# DuckDB rolls a drop back, so a model is replaced within its transaction. dbt's own way, through a second name and a
   backup, takes two to six more statements, and a sixth of a small build. A host project keeps dbt's way. #}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set relation = this.incorporate(type='table') %}
    {% do epimart.clear_the_way() %}
    {% call statement('main', language=model.language) -%}
        {{- create_table_as(false, relation, compiled_code, model.language) }}
    {%- endcall %}
    {{ return(epimart.commit_model(relation)) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {% set relation = this.incorporate(type='view') %}
    {% do epimart.clear_the_way() %}
    {% call statement('main') %}{{ get_create_view_as_sql(relation, compiled_code) }}{% endcall %}
    {{ return(epimart.commit_model(relation)) }}
{% endmaterialization %}

{% macro clear_the_way() %}
    {% do run_hooks(pre_hooks, inside_transaction=false) %}
    {% do run_hooks(pre_hooks) %}
    {% set earlier = load_cached_relation(this) %}
    {% if earlier %}
        {% call statement('drop') %}drop {{ earlier.type }} if exists {{ earlier }}{% endcall %}
    {% endif %}
{% endmacro %}

{% macro commit_model(relation) %}
    {% do run_hooks(post_hooks) %}
    {% do persist_docs(relation, model) %}
    {% do adapter.commit() %}
    {% do adapter.cache_dropped(relation) %}
    {% do run_hooks(post_hooks, inside_transaction=false) %}
    {{ return({'relations': [relation]}) }}
{% endmacro %}
