-- Reads supersede and withdraw one another, so all those of a meter point are worked out together.
with reads as not materialized (
    select * from {{ ref('stg_messages__reads') }}
),

registers as not materialized (
    select * from {{ ref('stg_messages__read_registers') }}
),

files as (
    select file_id from {{ ref('int_files_added') }}
    union
    select file_id from {{ ref('stg_messages__headers') }}
    where {{ is_update() }} and recipient_id in (select changes.recipient_id from {{ changes(ref('int_recipients')) }})
),

timeslots as (
    select timeslot from {{ changes(ref('int_timeslots')) }}
    where {{ is_update() }}
)

select mprn from reads
where file_id in (select files.file_id from files)
union
select mprn from {{ ref('int_static_data_changed') }}
union
select mprn from {{ ref('stg_ops__usage_factor_overrides') }}
where is_added
union
select mprn from reads
where exists (select 1 from timeslots) and (file_id, message_number) in (
    select
        registers.file_id,
        registers.message_number
    from registers
    inner join timeslots on registers.timeslot = timeslots.timeslot
    union all
    select
        factors.file_id,
        factors.message_number
    from {{ ref('stg_messages__usage_factors') }} as factors
    inner join timeslots on factors.timeslot = timeslots.timeslot
)
