-- The meter points whose exceptions changed, or about whose exceptions someone has just decided.
select mprn from {{ changes(ref('int_interval_exceptions')) }}
union
select mprn from {{ changes(ref('int_read_messages')) }}
where exception is not null
union
select mprn from {{ changes(ref('int_portfolio_messages')) }}
where exception is not null
union
select mprn from {{ ref('stg_ops__ignored_exceptions') }}
where is_added
