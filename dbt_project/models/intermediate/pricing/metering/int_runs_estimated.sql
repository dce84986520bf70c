-- For an estimate only: a period meter's days that no read covers yet, at a 365th of its usage factor each.
{{ config(materialized='ephemeral') }}

with unread as (
    select
        runs.run_id,
        factors.usage_factor_kwh,
        (metered.missing_days * datemultirange({{ days('factors.from_date', 'factors.to_date') }})) as factor_days
    from {{ ref('int_pricing_runs') }} as runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    inner join {{ ref('int_usage_factor_runs') }} as factors
        on runs.account = factors.mprn and runs.timeslot in ('', factors.timeslot)
    where
        runs.origin = 'estimate'
        and runs.metering = 'period'
        and factors.known_to = {{ last_day() }}
        and metered.missing_days && {{ days('factors.from_date', 'factors.to_date') }}
)

select
    run_id,
    {{ divide('sum(usage_factor_kwh * ' ~ day_count('factor_days') ~ ')', 365) }} as estimated_kwh,
    range_agg(factor_days) as estimated_days
from unread
group by run_id
