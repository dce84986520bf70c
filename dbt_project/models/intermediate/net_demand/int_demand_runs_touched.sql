-- The meter points whose static data, usage factors or exchange days changed.
select mprn from {{ changes(ref('int_meter_points')) }}
union
select mprn from {{ changes(ref('int_usage_factor_runs')) }}
where {{ is_update() }}
union
select mprn from {{ ref('int_static_data_changed') }}
union
select mprn from {{ changes(ref('int_exchange_days')) }}
