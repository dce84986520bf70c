-- The meter points whose messages and bills must be checked again, because their rows or their meters have changed.
select mprn from {{ changes(ref('int_meter_points')) }}
where {{ is_update() }}
union
select mprn from {{ changes(ref('int_meters')) }}
where {{ is_update() }}
