{# The warnings among claims_counts.note_codes, in words. Sites keep their exports, so a code never changes its meaning.
   The words are released, so they hold no count. #}
{% macro warning_words(code) -%}
    case {{ code }}
        when 'partial_year' then 'the records cover only part of the year'
        when 'short_run_in' then 'too few whole years of records come before, so old cases may be missed or pass for new'
        when 'after_empty_year' then 'records of the year before are missing, so old cases may pass for new'
        when 'coding_change' then 'incidence jumps where the coding changes, so earlier years are not comparable'
        when 'missing_ages' then 'the counts lack some ages or a sex'
        when 'unlisted_codes' then 'some records have codes that no list covers, so some people are missed'
        {% for table in ['physician_claims', 'hospital_stays', 'drug_claims'] %}
            {% set records = table.replace('_', ' ') %}
            when 'no_{{ table }}' then 'the extract lacks {{ records }}, so cases are missed'
            when 'gap_in_{{ table }}' then 'months of {{ records }} are missing'
            when 'few_{{ table }}' then 'there are far fewer {{ records }} than in other years'
        {% endfor %}
        else 'the site gave a warning that this version of epimart does not know'
    end
{%- endmacro %}

{# The codes that are remarks and no warnings. A lapsing condition is one whose cases need not stay cases. #}
{% macro shared_census_code() %}'shared_census_group'{% endmacro %}
{% macro lapsing_code() %}'lapsing'{% endmacro %}
{% macro remark_codes() %}({{ epimart.shared_census_code() }}, {{ epimart.lapsing_code() }}){% endmacro %}

{% macro has_note_code(code) -%}
    coalesce(instr(';' || note_codes || ';', ';' || {{ code }} || ';') > 0, false)
{%- endmacro %}

{# From rows like those of int_rate_warnings: one row per `keys`, with all that it is warned of in `warning`. #}
{% macro warnings_by(keys, rows) -%}
    select {{ keys }}, {{ epimart.sorted_list("words || coalesce(' (' || nullif(places, '') || ')', '')", '; ') }} as warning
    from (
        select {{ keys }}, words, {{ epimart.sorted_list('place') }} as places
        from {{ rows }}
        group by all
    ) as worded
    group by all
{%- endmacro %}

{# How far a count is from its expected value, on the scale of chi-square. #}
{% macro poisson_deviance(count, expected) -%}
    2 * ({{ expected }} - {{ count }} + case
        when {{ count }} > 0 and {{ expected }} > 0 then {{ count }} * ln({{ count }} / {{ expected }}) else 0
    end)
{%- endmacro %}

{# For the marts whose notes are sentences. #}
{% macro sentences_with_warning(note) -%}
    nullif(concat_ws(' ', 'Warning: ' || warning || '.', {{ note }}), '')
{%- endmacro %}
