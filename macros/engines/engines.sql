{# All that DuckDB and Spark spell differently above claims_counts. #}

{# Days since 1970. #}
{% macro day_number(date) %}{{ return(adapter.dispatch('day_number', 'epimart')(date)) }}{% endmacro %}
{% macro default__day_number(date) %}cast({{ date }} - date '1970-01-01' as integer){% endmacro %}
{% macro spark__day_number(date) %}unix_date({{ date }}){% endmacro %}

{# An integer that is unique within one table. It differs between builds, so it reaches no mart. #}
{% macro row_key() %}{{ return(adapter.dispatch('row_key', 'epimart')()) }}{% endmacro %}
{% macro default__row_key() %}cast(row_number() over () as integer){% endmacro %}
{% macro spark__row_key() %}monotonically_increasing_id(){% endmacro %}

{% macro array_of(items) %}{{ return(adapter.dispatch('array_of', 'epimart')(items)) }}{% endmacro %}
{% macro default__array_of(items) %}[{{ items | join(', ') }}]{% endmacro %}
{% macro spark__array_of(items) %}array({{ items | join(', ') }}){% endmacro %}

{# In a select list: one row per element. #}
{% macro each(array) %}{{ return(adapter.dispatch('each', 'epimart')(array)) }}{% endmacro %}
{% macro default__each(array) %}unnest({{ array }}){% endmacro %}
{% macro spark__each(array) %}explode({{ array }}){% endmacro %}

{# An array's distinct values in order, as one text. #}
{% macro joined_in_order(array, separator) -%}
    {{ return(adapter.dispatch('joined_in_order', 'epimart')(array, separator)) }}
{%- endmacro %}
{% macro default__joined_in_order(array, separator) -%}
    array_to_string(list_sort(list_distinct({{ array }})), '{{ separator }}')
{%- endmacro %}
{% macro spark__joined_in_order(array, separator) -%}
    array_join(array_sort(array_distinct({{ array }})), '{{ separator }}')
{%- endmacro %}

{# An aggregate: the values in order, as one text. #}
{% macro sorted_list(value, separator=', ') -%}
    {{ return(adapter.dispatch('sorted_list', 'epimart')(value, separator)) }}
{%- endmacro %}
{% macro default__sorted_list(value, separator) -%}
    array_to_string(list_sort(list_distinct(list({{ value }}))), '{{ separator }}')
{%- endmacro %}
{% macro spark__sorted_list(value, separator) -%}
    array_join(array_sort(collect_set({{ value }})), '{{ separator }}')
{%- endmacro %}

{# A 64-bit hash, and the exclusive or of one with a year. #}
{% macro hash_of(values) %}{{ return(adapter.dispatch('hash_of', 'epimart')(values)) }}{% endmacro %}
{% macro default__hash_of(values) %}hash({{ values | join(', ') }}){% endmacro %}
{% macro spark__hash_of(values) %}xxhash64({{ values | join(', ') }}){% endmacro %}

{% macro xor_year(hash, year) %}{{ return(adapter.dispatch('xor_year', 'epimart')(hash, year)) }}{% endmacro %}
{% macro default__xor_year(hash, year) %}xor({{ hash }}, cast({{ year }} & 65535 as ubigint)){% endmacro %}
{% macro spark__xor_year(hash, year) %}({{ hash }} ^ ({{ year }} & 65535)){% endmacro %}

{# The engine's widest integer as a set of bits: how many of them are used, and the number with just one set. #}
{% macro word_bits() %}{{ return(adapter.dispatch('word_bits', 'epimart')()) }}{% endmacro %}
{% macro default__word_bits() %}{{ return(122) }}{% endmacro %}
{% macro spark__word_bits() %}{{ return(61) }}{% endmacro %}

{% macro one_bit(position) %}{{ return(adapter.dispatch('one_bit', 'epimart')(position)) }}{% endmacro %}
{% macro default__one_bit(position) %}cast(1 as hugeint) << ({{ position }}){% endmacro %}
{% macro spark__one_bit(position) %}shiftleft(cast(1 as bigint), cast({{ position }} as integer)){% endmacro %}
