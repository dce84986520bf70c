-- Import and export power by group, day and interval, for each stretch of time in which it was what we knew.
-- A late file adds its own difference to the group. The other meters are not read again.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_interval_totals_touched', 'slice_by': ['settlement_date']},
    indexes=[{'columns': ['settlement_date']}],
) }}
{% set group = 'supplier_unit, loss_factor_code, generator_id, register, interval_minutes, known_from, known_to' %}

with changed as (
    select
        changes.read_date as settlement_date,
        changes.supplier_unit,
        changes.loss_factor_code,
        changes.generator_id,
        changes.register,
        changes.interval_minutes,
        changes.known_from,
        changes.known_to,
        changes.change_sign,
        changes.interval_count,
        changes.expected_count,
        coalesce(changes.merged_watts, channels.watts) as watts
    from {{ changes(ref('int_interval_versions')) }}
    inner join {{ ref('stg_messages__interval_channels') }} as channels on {{ is_channel('channels', 'changes') }}
    where
        (changes.register = '52' or (changes.register = '50' and changes.is_interval_point))
        and channels.read_date in (
            select touched.settlement_date from {{ ref('int_interval_totals_touched') }} as touched
        )
    offset 0  -- fetches each array once
),

-- Summing by subscript is ten times faster than unnesting.
summed as (
    select
        settlement_date,
        {{ group }},
        change_sign,
        max(expected_count) as expected_count,
        count(*) as meter_count,
        count(*) filter (where interval_count = expected_count) as complete_count,
        array[{% for number in range(1, 101) %}sum(watts[{{ number }}]){{ ', ' if not loop.last }}{% endfor %}] as watts  -- noqa: LT05
    from changed
    group by settlement_date, {{ group }}, change_sign
),

parts as (
    select
        settlement_date,
        {{ group }},
        interval_number,
        change_sign * coalesce(watts[interval_number], 0) as watts,
        change_sign * meter_count as meter_count,
        change_sign * complete_count as complete_count
    from summed
    cross join lateral generate_series(1, summed.expected_count) as interval_number
    {% if is_incremental() %}
    union all
    select
        settlement_date,
        {{ group }},
        interval_number,
        change_sign * watts,
        change_sign * meter_count,
        change_sign * complete_count
    from {{ published_totals('settlement_date, ' ~ group ~ ', interval_number, watts, meter_count, complete_count') }}
    where settlement_date in (select touched.settlement_date from {{ ref('int_interval_totals_touched') }} as touched)
    {% endif %}
)

select
    settlement_date,
    {{ group }},
    interval_number,
    sum(watts)::bigint as watts,
    sum(meter_count)::bigint as meter_count,
    sum(complete_count)::bigint as complete_count
from parts
group by settlement_date, {{ group }}, interval_number
having sum(meter_count) <> 0
