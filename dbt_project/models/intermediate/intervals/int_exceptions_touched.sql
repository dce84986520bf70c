select distinct mprn from {{ changes(ref('int_interval_exceptions')) }}
