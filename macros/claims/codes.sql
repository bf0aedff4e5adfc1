{% macro plain_code(code) -%}
    upper(replace(replace({{ code }}, '.', ''), ' ', ''))
{%- endmacro %}

{% macro plain_text(text) -%}
    lower(replace({{ text }}, ' ', ''))
{%- endmacro %}

{% macro is_written_as(code, pattern) -%}
    regexp_extract({{ code }}, '^({{ pattern }})$', 0) <> ''
{%- endmacro %}

{# Where a diagnosis can come from, judged as it is written: icd9, icd10, icd (either), snomed or unknown.
   Read's E11.. and ATC's J45AB01 are no ICD codes. Fillers, and a dagger or asterisk, may end one. #}
{% macro diagnosis_shape(code) -%}
    case
        when {{ epimart.is_written_as(code, '[1-9][0-9]{5,17}') }} then 'snomed'
        when {{ epimart.is_written_as(code, '[A-Z][0-9]{2}[A-Z]{2}[0-9]{2}') }} then 'unknown'
        when {{ epimart.is_written_as(code, '([0-9]{3}[.]?[0-9]{0,2}|E(0[0-3]|[89][0-9])[0-9][.][0-9]?)[X-]*') }}
            or {{ epimart.is_written_as(code, '[A-Z][0-9][0-9AB][.]?([0-9A-EXZ][0-9A-Z]{0,3})?[-+*!†]*') }}
            then coalesce({{ epimart.code_system_by_shape(code) }}, 'icd')
        else 'unknown'
    end
{%- endmacro %}

{# CCI has a digit, two letters and two digits, which no ICD-10-PCS code starts with. CPT has five characters. #}
{% macro procedure_shape(code) -%}
    case
        when {{ epimart.is_written_as(code, '[1-8][.]?[A-Z]{2}[.]?[0-9]{2}([.]?[A-Z^*][0-9A-Z.^*-]*)?[.]?') }} then 'cci'
        when {{ epimart.is_written_as(code, '[0-9]{2}([0-9]{1,2}|[.][0-9]{1,2}[A-Z]?)') }} then 'icd9_or_ccp'
        when {{ epimart.is_written_as(code, '[0-9BCDFGHX][0-9A-HJ-NP-Z]{6}') }} then 'icd10pcs'
        else 'unknown'
    end
{%- endmacro %}

{# The system of a diagnosis. Naming an ICD edition does not make a code one of it. #}
{% macro diagnosis_system(declared, shape, likely) -%}
    case
        when {{ declared }} in ('snomed', 'other') then {{ declared }}
        when {{ shape }} not like 'icd%' then {{ shape }}
        when {{ shape }} = 'icd' then coalesce({{ declared }}, {{ likely }})
        else coalesce({{ declared }}, {{ shape }})
    end
{%- endmacro %}

{# The system of a procedure on a row of int_stay_rows, as code_sets names it, or icd9_or_ccp, or unknown. #}
{% macro procedure_system(stay, shape) -%}
    case
        when {{ stay }}.procedure_system in ('cci', 'icd10pcs', 'other') then {{ stay }}.procedure_system
        when {{ shape }} <> 'icd9_or_ccp' then {{ shape }}
        when {{ stay }}.procedure_system is not null or {{ stay }}.likely_code_system = 'icd9'
            then case coalesce({{ stay }}.procedure_system, {{ stay }}.icd9_procedure_system)
                when 'icd9' then 'icd9_procedure'
                when 'ccp' then 'ccp'
                else 'icd9_or_ccp'
            end
        else 'unknown'
    end
{%- endmacro %}

{% macro is_of_system(found, listed) -%}
    ({{ found }} = {{ listed }} or {{ found }} = 'icd9_or_ccp' and {{ listed }} in ('icd9_procedure', 'ccp'))
{%- endmacro %}

{# The system of a drug code: the declared one, or else atc, ndc, din or unknown by its shape. #}
{% macro drug_system(declared, code) -%}
    case
        when {{ declared }} is not null then {{ declared }}
        when {{ epimart.is_written_as(code, '[A-Z][0-9]{2}([A-Z]{1,2}([0-9]{2})?)?') }} then 'atc'
        when {{ epimart.is_written_as(code, '[0-9]{9,11}|[0-9]{4,5}-[0-9]{3,4}(-[0-9]{1,2})?') }} then 'ndc'
        when {{ epimart.is_written_as(code, '[0-9]{1,8}') }} then 'din'
        else 'unknown'
    end
{%- endmacro %}

{# A DIN has 8 digits. An NDC has 5, 4 and 2, of which a label leaves out one zero, and a product lacks the last 2. #}
{% macro whole_drug_code(system, code) -%}
    case
        when {{ system }} = 'din' and {{ epimart.is_written_as(code, '[0-9]{1,8}') }} then lpad({{ code }}, 8, '0')
        when {{ system }} = 'ndc' and {{ epimart.is_written_as(code, '[0-9]{1,11}') }} then lpad({{ code }}, 11, '0')
        when {{ system }} = 'ndc' and {{ epimart.is_written_as(code, '[0-9]{4,5}-[0-9]{3,4}(-[0-9]{1,2})?') }}
            then lpad(split_part({{ code }}, '-', 1), 5, '0') || lpad(split_part({{ code }}, '-', 2), 4, '0')
                || coalesce(lpad(nullif(split_part({{ code }}, '-', 3), ''), 2, '0'), '')
        else {{ code }}
    end
{%- endmacro %}

{# The only ICD edition that could have a code, or NULL: both have V27, and E830 is ICD-10's E83.0. #}
{% macro code_system_by_shape(code) -%}
    {%- set trimmed = 'upper(trim(' ~ code ~ '))' -%}
    case
        when left({{ trimmed }}, 1) between '0' and '9'
            then case when length({{ trimmed }}) < 6 or try_cast({{ trimmed }} as bigint) is null or {{ trimmed }} like '%.%'
                then 'icd9' end
        when left({{ trimmed }}, 2) in ('E8', 'E9') or left({{ trimmed }}, 4) between 'E000' and 'E030'
            then case
                when substr({{ trimmed }}, 4, 1) in ('.', '') then 'icd10'
                when substr({{ trimmed }}, 5, 1) = '.' then 'icd9'
            end
        when left({{ trimmed }}, 1) between 'A' and 'Z' and left({{ trimmed }}, 1) <> 'V' then 'icd10'
    end
{%- endmacro %}

{# For codes whose shape does not tell. #}
{% macro code_system_by_year(year, icd10_start_year) -%}
    case when {{ year }} >= {{ icd10_start_year }} then 'icd10' else 'icd9' end
{%- endmacro %}

{# A stay's diagnoses as an array of `type|code`. CIHI writes its type M as MRDx too. #}
{% macro typed_diagnoses(diagnoses, types) %}
    {% set items = [] %}
    {% for diagnosis, type in zip(diagnoses, types) %}
        {% do items.append(
            "coalesce(replace(translate(upper(" ~ (type or "''") ~ "), '|', ''), 'MRDX', 'M'), '') || '|' || " ~ diagnosis
        ) %}
    {% endfor %}
    {{ return(epimart.array_of(items)) }}
{% endmacro %}

{# stem_1, stem_2 … as far as the relation has them. #}
{% macro numbered_columns(relation, stem) %}
    {% set names = [] %}
    {% for name in epimart.column_names(relation) if modules.re.fullmatch(stem ~ '_[0-9]+', name) and name != stem ~ '_1' %}
        {% do names.append(name) %}
    {% endfor %}
    {{ return([stem ~ '_1'] + names) }}
{% endmacro %}
