-- period_count: a day's periods are exactly 1 to 46, 48 or 50.
-- high_demand_period: the Capacity Market counts only periods 33 to 38 of working days from November to February.
{{ config(materialized='ephemeral') }}

with contribution_days as (
    {{ in_checked_files(ref('stg_emr__contribution_days')) }}
),

parents as (
    select
        file_id,
        line_number,
        settlement_date
    from ({{ in_checked_files(ref('stg_emr__levy_days')) }}) as levy_days
    union all
    select
        file_id,
        line_number,
        settlement_date
    from contribution_days
    union all
    select
        generators.file_id,
        generators.line_number,
        contribution_days.settlement_date
    from {{ ref('stg_emr__generators') }} as generators
    inner join contribution_days
        on
            generators.file_id = contribution_days.file_id
            and generators.parent_line_number = contribution_days.line_number
),

periods as (
    {% for model in ['levy_periods', 'contribution_periods', 'generator_periods'] %}
    select
        file_id,
        parent_line_number,
        count(*) as period_count,
        count(distinct settlement_period) as distinct_count,
        min(settlement_period) as first_period,
        max(settlement_period) as last_period
    from ({{ in_checked_files(ref('stg_emr__' ~ model)) }}) as sent
    group by file_id, parent_line_number
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

cm_days as (
    select
        sent.*,
        case
            when date_part('month', sent.settlement_date) between 3 and 10 then 'is not in November to February'
            when date_part('isodow', sent.settlement_date) > 5 then 'is at a weekend'
            else 'is a bank holiday: ' || holidays.name
        end as fault
    from ({{ in_checked_files(ref('stg_emr__cm_days')) }}) as sent
    left join {{ source('ops', 'bank_holidays') }} as holidays on sent.settlement_date = holidays.holiday_date
)

select
    parents.file_id,
    parents.line_number,
    'period_count' as check_name,
    (periods.period_count, periods.distinct_count, periods.first_period, periods.last_period)
    <> (day.period_count, day.period_count, 1, day.period_count) as is_failed,
    periods.period_count::text as stated_value,
    day.period_count::text as expected_value,
    format(
        '%s has periods 1 to %s, but the record has %s, from %s to %s, of which %s are repeats.',
        parents.settlement_date, day.period_count, periods.period_count, periods.first_period, periods.last_period,
        periods.period_count - periods.distinct_count
    ) as detail
from parents
cross join lateral (select {{ half_hours_in('parents.settlement_date') }} as period_count) as day
left join periods on parents.file_id = periods.file_id and parents.line_number = periods.parent_line_number
union all
select
    file_id,
    line_number,
    'high_demand_period',
    fault is not null,
    settlement_date::text,
    'a working day from November to February',
    settlement_date || ' ' || fault || '.'
from cm_days
union all
select
    file_id,
    line_number,
    'high_demand_period',
    settlement_period not between 33 and 38,
    settlement_period::text,
    '33 to 38',
    'Period ' || settlement_period || ' is not between 16:00 and 19:00.'
from ({{ in_checked_files(ref('stg_emr__cm_periods')) }}) as cm_periods
