-- Each meter's history. It comes from int_meter_events on the days when market messages decide the meter point's data,
-- and from meters files (the "typed" rows) on any other day.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_meters_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with kept as not materialized (
    select * from {{ ref('int_portfolio_days_kept') }}
),

typed as not materialized (
    select * from {{ ref('int_meters_typed') }}
),

-- Of one day's events a typed row comes last, and so wins. No message has a generator id, and only some list the
-- registers, so a message leaves those as they were.
in_turn as (
    select
        *,
        coalesce(lag(from_date) over latest_first - 1, {{ last_day() }}) as to_date,
        (array_agg(array_to_string(registers, ' ')) filter (where registers is not null) over so_far)[1]
            as last_registers,
        (array_agg(generator_id) filter (where is_installed and message_id is null) over so_far)[1]
            as last_generator_id
    from {{ ref('int_meter_events') }}
    window
        latest_first as (
            partition by mprn, serial_number
            order by
                from_date desc, is_installed desc, market_timestamp desc nulls first, message_id desc,
                line_number desc, registers desc
        ),
        so_far as (latest_first rows between current row and unbounded following)
),

pieces as (
    select
        in_turn.mprn,
        in_turn.serial_number,
        lower(run) as from_date,
        upper(run) - 1 as to_date,
        in_turn.metering,
        case
            when in_turn.message_id is null then in_turn.registers
            when in_turn.metering = 'interval' then string_to_array(in_turn.last_registers, ' ')
        end as registers,
        in_turn.last_generator_id as generator_id,
        in_turn.message_id,
        in_turn.message_type,
        in_turn.file_id,
        in_turn.line_number
    from in_turn
    inner join kept on in_turn.mprn = kept.mprn
    cross join
        lateral unnest(
            kept.meter_days * datemultirange(daterange(in_turn.from_date, in_turn.to_date + 1))
        ) as run
    where in_turn.is_installed
    union all
    select
        typed.mprn,
        typed.serial_number,
        lower(run),
        upper(run) - 1,
        typed.metering,
        typed.registers,
        typed.generator_id,
        null,
        null,
        typed.file_id,
        typed.line_number
    from typed
    inner join kept on typed.mprn = kept.mprn
    cross join lateral unnest(datemultirange({{ days('typed.from_date', 'typed.to_date') }}) - kept.meter_days) as run
)

select
    mprn,
    serial_number,
    from_date,
    last_date as to_date,
    metering,
    registers,
    generator_id,
    file_id,
    line_number,
    message_id,
    message_type
from {{ neighbours_joined('pieces', 'mprn, serial_number, metering, registers, generator_id') }}
union all
select
    *,
    null,
    null
from typed
where not exists (
    select 1 from kept
    where kept.mprn = typed.mprn
)
