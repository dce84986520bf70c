-- Everything that may be wrong with each message. Some checks list the wrong days, and int_read_messages then fails the
-- message if all its days are wrong, or more than the static_data_threshold setting allows.
with registers as not materialized (
    select * from {{ ref('int_read_registers_selected') }}
),

timeslots as (
    select timeslot from {{ ref('int_timeslots') }}
),

code_faults as (
    select
        message_id,
        'unknown_register' as exception,
        register as found,
        null as expected
    from registers
    where register not in (select known.register from {{ ref('registers') }} as known)
    union all
    select
        message_id,
        'wrong_unit',
        unit || ' on register ' || register,
        (select string_agg(known.unit, ' or ' order by known.unit) from {{ ref('read_units') }} as known)
    from registers
    where unit not in (select known.unit from {{ ref('read_units') }} as known)
    union all
    select
        message_id,
        'unknown_timeslot',
        timeslot,
        null
    from registers
    where timeslot not in (select timeslots.timeslot from timeslots)
    union all
    select
        messages.message_id,
        'unknown_timeslot',
        factors.timeslot,
        null
    from {{ ref('int_read_messages_selected') }} as messages
    inner join {{ ref('stg_messages__usage_factors') }} as factors
        on messages.file_id = factors.file_id and messages.message_number = factors.message_number
    where
        messages.kind in ('read', 'opening')
        and factors.timeslot not in (select timeslots.timeslot from timeslots)
),

static_data_faults as (
    select * from {{ ref('int_read_meter_point_faults') }}
    union all
    select * from {{ ref('int_read_meter_faults') }}
),

withdrawn as (
    select message_id from {{ ref('int_reads_taken_back') }}
    where status = 'withdrawn'
)

select * from static_data_faults
where
    not {{ is_about_the_portfolio('exception') }}
    or message_id not in (select withdrawn.message_id from withdrawn)
union all
select
    *,
    null,
    null
from code_faults
