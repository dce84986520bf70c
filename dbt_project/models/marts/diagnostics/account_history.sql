{{ config(materialized='view') }}

with events as (
    select
        mprn,
        period_end as event_date,
        'read' as event,
        message_type as description,
        serial_number,
        register,
        timeslot,
        period_start,
        period_end,
        consumption as quantity,
        unit,
        status,
        null::text as invoice_number,
        null::numeric as invoiced_amount,
        null::numeric as variance,
        null::text as currency,
        file_name,
        line_number
    from {{ ref('register_reads') }}
    union all
    select
        mprn,
        read_date as event_date,
        'interval_day' as event,
        interval_count || ' of ' || expected_count || ' intervals' as description,
        serial_number,
        register,
        null as timeslot,
        read_date as period_start,
        read_date as period_end,
        energy as quantity,
        case when register in ('51', '53') then 'KVH' else 'KWH' end as unit,
        case when interval_count = expected_count then 'complete' else 'partial' end as status,
        null as invoice_number,
        null as invoiced_amount,
        null as variance,
        null as currency,
        file_name,
        line_number
    from {{ ref('interval_days') }}
    union all
    select
        account as mprn,
        coalesce(period_end, invoice_date) as event_date,
        'invoice_line' as event,
        scheme || ' ' || charge as description,
        serial_number,
        null as register,
        timeslot,
        period_start,
        period_end,
        invoiced_quantity as quantity,
        null as unit,
        case when is_cancelled then 'cancelled' else state end as status,
        invoice_number,
        invoiced_amount,
        variance,
        currency,
        file_name,
        line_number
    from {{ ref('invoice_variances') }}
    -- Other accounts are supplier units and party ids.
    where account ~ '^[0-9]+$'
)

select * from events
order by mprn, event_date, event
