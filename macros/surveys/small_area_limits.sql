{# The sampler's work grows with the cube of the classes, and its store of draws with areas times age bands. #}
{% macro small_area_limits() %}
    {{ return({
        'classes': 48, 'class_variables': 5, 'covariates': 30, 'area_bands': 100000, 'spatial_regions': 1000
    }) }}
{% endmacro %}
