-- The days on which a meter point's interval data changed.
select distinct read_date as settlement_date from {{ changes(ref('int_interval_versions')) }}
