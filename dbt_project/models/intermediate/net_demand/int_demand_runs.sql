-- What each supplied meter point adds to its group's totals, for each run of days and each stretch of time in which it
-- was what we knew. Besides usage factors it adds to lacking_count: 1 for each thing that a day needs (a usage factor,
-- or a meter's intervals), and -1 where a usage factor is there. int_internal_statuses takes off the meters that have a
-- whole day of intervals. A group whose count comes to 0 has all its data.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_demand_runs_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with touched as not materialized (
    select mprn from {{ ref('int_demand_runs_touched') }}
),

supplied as (
    select * from {{ ref('int_meter_points') }}
    where is_supplied and mprn in (select touched.mprn from touched)
),

factors as (
    select * from {{ ref('int_usage_factor_runs') }}
    where mprn in (select touched.mprn from touched)
),

meters as (
    select * from {{ ref('int_meters') }}
    where metering = 'interval' and mprn in (select touched.mprn from touched)
),

epochs as (
    {{ knowledge_epochs('factors') }}
),

parts as (
    select
        mprn,
        'period' as metering,
        timeslot,
        {{ days('from_date', 'to_date') }} as run,
        known_from,
        known_to,
        usage_factor_kwh,
        0 as lacking_count
    from factors
    union all
    select
        epochs.mprn,
        'period',
        '',
        unnest(range_agg({{ days('factors.from_date', 'factors.to_date') }})),
        epochs.known_from,
        epochs.known_to,
        0,
        -1
    from epochs
    inner join factors
        on epochs.mprn = factors.mprn and epochs.known_from between factors.known_from and factors.known_to
    group by epochs.mprn, epochs.known_from, epochs.known_to
    union all
    select
        mprn,
        'interval',
        '',
        {{ days('from_date', 'to_date') }},
        {{ first_day() }},
        {{ last_day() }},
        0,
        1
    from meters
    where registers is null or '50' = any(registers)
    union all
    -- The last select below counts one need for every meter point. Where interval meters are installed, this takes that
    -- need off again, because each meter has been counted above.
    select
        mprn,
        'interval',
        '',
        unnest(range_agg({{ days('from_date', 'to_date') }})),
        {{ first_day() }},
        {{ last_day() }},
        0,
        -1
    from meters
    group by mprn
    union all
    -- On the day of an exchange, the old and the new meter meet their needs together.
    select
        mprn,
        'interval',
        '',
        {{ days('exchange_date', 'exchange_date') }},
        known_from,
        known_to,
        0,
        -partial_meter_count
    from {{ ref('int_exchange_days') }}
    where is_whole and register = '50' and mprn in (select touched.mprn from touched)
)

select
    supplied.mprn,
    supplied.supplier_unit,
    supplied.metering,
    supplied.load_profile,
    supplied.loss_factor_code,
    parts.timeslot,
    greatest(supplied.from_date, lower(parts.run)) as from_date,
    least(supplied.to_date, upper(parts.run) - 1) as to_date,
    parts.known_from,
    parts.known_to,
    parts.usage_factor_kwh,
    parts.lacking_count
from supplied
inner join parts
    on
        supplied.mprn = parts.mprn
        and supplied.metering = parts.metering
        and parts.run && {{ days('supplied.from_date', 'supplied.to_date') }}
union all
select
    mprn,
    supplier_unit,
    metering,
    load_profile,
    loss_factor_code,
    '',
    from_date,
    to_date,
    {{ first_day() }},
    {{ last_day() }},
    0,
    1
from supplied
