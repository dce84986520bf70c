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


{#- The share of a line's quantity that falls in a row of int_rate_tiers. -#}
{% macro tier_share(tier, quantity) -%}
    case
        when coalesce({{ tier }}.tier_from, {{ tier }}.tier_to) is null then 1
        when {{ quantity }} > 0 then {{ divide(
            above_zero(
                'least(' ~ quantity ~ ', ' ~ tier ~ '.tier_to * ' ~ tier ~ '.quantity_divisor)'
                ~ ' - coalesce(' ~ tier ~ '.tier_from * ' ~ tier ~ '.quantity_divisor, 0)'
            ),
            quantity
        ) }}
        when coalesce({{ tier }}.tier_from, 0) = 0 then 1
        else 0
    end
{%- endmacro %}


{#- Whether a row of int_meters is an interval meter that measures import for a run, on some of the run's days. -#}
{% macro is_import_meter_of(meter, run) -%}
    {{ run }}.account = {{ meter }}.mprn
    and {{ run }}.run_start <= {{ meter }}.to_date
    and {{ run }}.run_end >= {{ meter }}.from_date
    and {{ run }}.serial_number in ('', {{ meter }}.serial_number)
    and {{ meter }}.metering = 'interval'
    and ({{ meter }}.registers is null or '50' = any({{ meter }}.registers))
{%- endmacro %}
