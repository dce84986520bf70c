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


{#-
    Each half-hour that a determinant's supplier-unit runs need, with the row of `volumes` at the run's statement.
    Where there is no such row, all is null but run_id and needed_date.
-#}
{% macro needed_half_hours(determinant, volumes) -%}
    select
        needed.run_id,
        needed.settlement_date as needed_date,
        volumes.*
    from {{ ref('int_run_half_hours') }} as needed
    left join {{ volumes }} as volumes
        on
            needed.settlement_date = volumes.settlement_date
            and needed.statement = volumes.statement
            and needed.supplier_unit = volumes.supplier_unit
            and needed.period = volumes.period
    where needed.determinant = '{{ determinant }}'
{%- endmacro %}


{#- A list that is separated by spaces, as an array. A blank one is empty. -#}
{% macro words(text) -%}
    array_remove(string_to_array(coalesce({{ text }}, ''), ' '), '')
{%- endmacro %}
