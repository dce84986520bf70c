-- Simple interest for each day, at the latest rate effective by then. A day without one makes it unknown.
{{ config(materialized='ephemeral') }}

with daily as (
    select
        charges.file_id,
        charges.line_number,
        day.local_date,
        rate.stated_percent,
        case when rate.is_failed then rate.expected_percent else rate.stated_percent end as our_percent
    from {{ ref('stg_emr__interest_charges') }} as charges
    cross join {{ ref('stg_ops__build') }} as build
    cross join
        lateral {{ each_day(
            'charges.from_date', '(charges.to_date - (not build.is_interest_due_on_last_day)::integer)'
        ) }}
            as day
    left join
        lateral (
            select * from {{ ref('int_emr_interest_rates') }} as rates
            where
                rates.file_id = charges.file_id
                and rates.parent_line_number = charges.line_number
                and rates.effective_date <= day.local_date
            order by rates.effective_date desc, rates.line_number desc
            limit 1
        ) as rate
        on true
),

stretches as (
    select
        file_id,
        line_number,
        min(local_date) as from_date,
        sum(stated_percent) as own_percent_days,
        sum(our_percent) as our_percent_days,
        count(*) || ' days x ' || trim_scale(our_percent) || '%' as working
    from daily
    group by file_id, line_number, our_percent
)

select
    file_id,
    line_number,
    {{ whole_sum('own_percent_days') }} as own_percent_days,
    {{ whole_sum('our_percent_days') }} as our_percent_days,
    string_agg(working, ' + ' order by from_date) as working
from stretches
group by file_id, line_number
