{{ config(materialized='view') }}
{% set codes = ['II', 'SF', 'R1', 'R2', 'R3', 'RF', 'DF'] %}

with runs as (
    select
        party_id,
        period_start as settlement_date,
        case charge when 'daily_contribution' then 'interim_levy' else charge end as charge,
        settlement_code,
        stated_gross,
        invoiced_amount,
        variance,
        cause,
        is_cancelled,
        missing_runs,
        row_number() over (
            partition by party_id, period_start, charge = 'operational_levy', settlement_code
            order by invoice_date desc, invoice_number desc, line_number desc
        ) = 1 as is_last_of_run
    from {{ ref('emr_lines') }}
    where charge in ('interim_levy', 'operational_levy', 'daily_contribution')
),

-- Every day between the first and the last that were billed, so that one which never was shows as a gap.
levy_days as (
    select
        spans.party_id,
        spans.charge,
        day.local_date as settlement_date
    from (
        select
            party_id,
            charge,
            min(settlement_date) as first_date,
            max(settlement_date) as last_date
        from runs
        group by party_id, charge
    ) as spans
    cross join lateral {{ each_day('spans.first_date', 'spans.last_date') }} as day
)

select
    levy_days.party_id,
    levy_days.settlement_date,
    levy_days.charge,
    {% for code in codes %}
    min(runs.stated_gross) filter (where runs.settlement_code = '{{ code }}' and runs.is_last_of_run)
        as {{ code | lower }}_amount,
    {% endfor %}
    sum(runs.invoiced_amount) as invoiced_amount,
    min(case when runs.cause = 'match' then 0.00 else runs.variance end) filter (where not runs.is_cancelled)
        as open_variance,
    case when count(runs.party_id) = 0 then 'all' else min(runs.missing_runs) filter (where not runs.is_cancelled) end
        as missing_runs
from levy_days
left join runs
    on
        levy_days.party_id = runs.party_id
        and levy_days.charge = runs.charge
        and levy_days.settlement_date = runs.settlement_date
group by levy_days.party_id, levy_days.settlement_date, levy_days.charge
