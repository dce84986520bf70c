{#-
    These two dates stand for "no start" and "no end", so that ranges need no special case for null. Every range
    includes both of its ends.
-#}
{% macro first_day() -%} date '0001-01-01' {%- endmacro %}

{% macro last_day() -%} date '9999-12-31' {%- endmacro %}

{% macro days(from_date, to_date) -%}
    daterange({{ from_date }}, {{ to_date }}, '[]')
{%- endmacro %}


{#- A one-column table of the dates from one day to another. -#}
{% macro each_day(from_date, to_date) -%}
    (select {{ from_date }} + generate_series(0, {{ to_date }} - {{ from_date }}) as local_date)
{%- endmacro %}


{#-
    Gives those of a row's days that no earlier row of its partition covers, in the given order. Rows that tie in that
    order do not take days from each other.
-#}
{% macro unclaimed_days(row_days, partition_by, order_by) -%}
    datemultirange({{ row_days }}) - coalesce(range_agg({{ row_days }}) over (
        partition by {{ partition_by }} order by {{ order_by }} groups between unbounded preceding and 1 preceding
    ), '{}')
{%- endmacro %}


{#-
    Joins rows that are equal in `columns` and whose days (from_date to to_date) follow one another. The first row of
    each run is kept, and last_date is the run's last day.
-#}
{% macro neighbours_joined(rows, columns) -%}
    (
        select pieces.*, upper(run) - 1 as last_date
        from (
            select *, range_agg({{ days('from_date', 'to_date') }}) over (partition by {{ columns }}) as equal_days
            from {{ rows }}
        ) as pieces
        cross join lateral unnest(pieces.equal_days) as run
        where lower(run) = pieces.from_date
    ) as joined
{%- endmacro %}


{#- The local date of a moment. Dublin and London keep the same time. -#}
{% macro local_date(moment) -%}
    ({{ moment }} at time zone 'Europe/Dublin')::date
{%- endmacro %}

{% macro local_midnight(day) -%}
    (({{ day }})::timestamp at time zone 'Europe/Dublin')
{%- endmacro %}


{#- The number of half-hours in a local day: 48, or 46 or 50 when the clocks change. -#}
{% macro half_hours_in(day) -%}
    (date_part('epoch', {{ local_midnight(day ~ ' + 1') }} - {{ local_midnight(day) }})::integer / 1800)
{%- endmacro %}

{% macro interval_start(day, interval_number, minutes) -%}
    ({{ local_midnight(day) }} + ({{ interval_number }} - 1) * {{ minutes }} * interval '1 minute')
{%- endmacro %}
