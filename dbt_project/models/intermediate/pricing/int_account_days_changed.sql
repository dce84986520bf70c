-- The days of each account on which something that a price depends on has changed.
with changed as (
    select
        account,
        period_start as from_date,
        period_end as to_date
    from {{ changes(ref('int_invoice_lines')) }}
    union all
    select
        account,
        cancelled_period_start,
        cancelled_period_end
    from {{ changes(ref('int_cancellations')) }}
    union all
    select
        mprn,
        from_date,
        to_date
    from {{ changes(ref('int_meter_points')) }}
    union all
    select
        mprn,
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_meters')) }}
    union all
    select
        mprn,
        read_date,
        read_date
    from {{ changes(ref('int_interval_versions')) }}
    union all
    select
        mprn,
        from_date,
        to_date
    from {{ changes(ref('int_read_spans')) }}
)

select distinct
    account,
    from_date,
    to_date
from changed
where {{ is_update() }}
