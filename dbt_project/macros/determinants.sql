{#- Unlike greatest(), this keeps an unknown unknown. -#}
{% macro above_zero(number) -%}
    case when {{ number }} < 0 then 0 else {{ number }} end
{%- endmacro %}


{#- A run's share, by supplied days, of a quantity that is measured over the whole line. -#}
{% macro run_share(quantity) -%}
    {{ divide(quantity ~ ' * day_count', 'supplied_day_count') }}
{%- endmacro %}


{#- All of a run's days where the condition holds, for a determinant's missing_days. -#}
{% macro run_days_if(condition) -%}
    case when {{ condition }} then datemultirange({{ days('run_start', 'run_end') }}) end
{%- endmacro %}
