-- The meter points that a new file may say something of, and those whose supplier unit's or recipient's row changed.
with messages as not materialized (
    select * from {{ ref('stg_messages__portfolio') }}
),

reads as not materialized (
    select * from {{ ref('stg_messages__reads') }}
),

files as (
    select file_id from {{ ref('int_files_added') }}
    union
    select file_id from {{ ref('stg_messages__headers') }}
    where {{ is_update() }} and recipient_id in (select changes.recipient_id from {{ changes(ref('int_recipients')) }})
),

units as (
    select supplier_unit from {{ changes(ref('int_supplier_units')) }}
    where {{ is_update() }}
)

select mprn from {{ source('raw', 'meter_points') }}
where file_id in (select files.file_id from files)
union
select mprn from {{ ref('stg_reference__meter_points') }}
where supplier_unit in (select units.supplier_unit from units)
union
select mprn from messages
where file_id in (select files.file_id from files)
union
select mprn from messages
where supplier_unit in (select units.supplier_unit from units)
union
-- A read matters here if its type can change the portfolio, or if it shares a networks reference with a read in another
-- file, since one may then withdraw or replace the other.
select reads.mprn
from reads
inner join {{ source('raw', 'message_headers') }} as headers on reads.file_id = headers.file_id
where
    reads.file_id in (select files.file_id from files)
    and (
        ltrim(headers.message_type, 'N') in (select types.message_type from {{ ref('portfolio_types') }} as types)
        or exists (
            select 1 from reads as others
            where
                others.mprn = reads.mprn
                and others.networks_reference = reads.networks_reference
                and others.file_id <> reads.file_id
        )
    )
