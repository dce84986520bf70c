-- One read may be out for reasons of its own, such as a small consumption rounded to whole kWh. The median is out only
-- when the profile, or our rule for the timeslot, is not the operator's.
{{ config(materialized='view') }}

with medians as (
    select
        jurisdiction,
        load_profile,
        timeslot,
        count(*) as read_count,
        count(difference_percent) as checked_read_count,
        -- percentile_cont would give a float. These are the two middle values, or the same one twice.
        (
            percentile_disc(0.5) within group (order by difference_percent asc)
            + percentile_disc(0.5) within group (order by difference_percent desc)
        ) / 2 as median_percent
    from {{ ref('usage_factor_checks') }}
    group by jurisdiction, load_profile, timeslot
)

select
    jurisdiction,
    load_profile,
    timeslot,
    read_count,
    checked_read_count,
    {{ plain('median_percent') }} as median_difference_percent,
    case
        when median_percent is null then 'unchecked'
        when abs(median_percent) > 1 then 'differs'
        else 'agrees'
    end as verdict
from medians
