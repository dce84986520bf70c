-- The days whose SEM amounts must be checked again, because an amount, a price or a volume may have changed.
with half_hours as (
    {% for table in ['sem_statements', 'sem_prices', 'sem_positions', 'imbalance_prices'] %}
    select
        file_id,
        interval_start
    from {{ source('raw', table) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

periods as (
    select
        from_date,
        to_date
    from {{ changes(ref('int_rates')) }}
    where scheme = 'SEM'
    union
    select
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_charges')) }}
    where scheme = 'SEM'
    union
    select
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_supplier_units')) }}
    union
    select
        month_start,
        month_end
    from {{ changes(ref('int_estimate_months')) }}
),

touched as (
    select {{ local_date('interval_start') }} as settlement_date
    from half_hours
    where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
    union
    select settlement_date from {{ changes(ref('int_net_demand')) }}
    union
    select settlement_date from {{ changes(ref('int_net_demand_bounds')) }}
    union
    select settlement_date from {{ changes(ref('int_sem_determinants')) }}
    union
    select settlement_date from {{ changes(ref('int_statements')) }}
    union
    select needed.settlement_date
    from periods
    inner join
        {{ ref('int_unit_days_billed') }} as needed
        on needed.settlement_date between periods.from_date and periods.to_date
    union
    select {{ local_date('statements.interval_start') }}
    from periods
    inner join {{ ref('stg_sem__statements') }} as statements
        on {{ local_date('statements.interval_start') }} between periods.from_date and periods.to_date
    where {{ is_update() }}
)

select settlement_date from touched
union
-- A price on any day says that the component is expected on every day of an estimated month.
select day.local_date
from {{ ref('int_estimate_months') }} as months
cross join lateral {{ each_day('months.month_start', 'months.month_end') }} as day
where exists (
    select 1 from touched
    where touched.settlement_date between months.month_start and months.month_end
)
