{# Sites keep their exports, so a change to the columns or meaning of claims_counts needs a new version here
   and a way to read the old one. #}
{% macro counts_format_version() %}1{% endmacro %}
