-- The meter points whose exchanges changed, or whose interval data changed on the day of one.
select mprn from {{ changes(ref('int_meters_exchanged')) }}
union
select changes.mprn
from {{ changes(ref('int_interval_versions')) }}
inner join {{ ref('int_meters_exchanged') }} as exchanged
    on changes.mprn = exchanged.mprn and changes.read_date = exchanged.exchange_date
where {{ is_update() }}
