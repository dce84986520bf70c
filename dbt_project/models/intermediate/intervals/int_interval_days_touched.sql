-- The meter points' days to check again: those in new files, and those whose static data or recipient changed.
with channels as not materialized (
    select * from {{ ref('stg_messages__interval_channels') }}
),

files as (
    select file_id from {{ ref('int_files_added') }}
    union
    select file_id from {{ ref('stg_messages__headers') }}
    where {{ is_update() }} and recipient_id in (
        select changes.recipient_id from {{ changes(ref('int_recipients')) }}
    )
)

select
    mprn,
    read_date
from channels
where file_id in (select files.file_id from files)
union
select
    mprn,
    read_date
from channels
where mprn in (select changed.mprn from {{ ref('int_static_data_changed') }} as changed)
