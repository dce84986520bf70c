-- The days of each account on which something that a price depends on has changed.
with meter_data as not materialized (
    select
        mprn,
        {{ first_day() }} as from_date,
        {{ last_day() }} as to_date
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
    union all
    select
        mprn,
        from_date,
        to_date
    from {{ changes(ref('int_usage_factor_runs')) }}
    where exists (select 1 from {{ ref('int_estimate_months') }})
),

-- As shipped there are none, so meter data does not cause the whole portfolio to be priced again.
metered_portfolio_charges as (
    select charges.charge
    from {{ ref('levy_charges') }} as levies
    inner join {{ ref('int_charges') }} as charges
        on levies.scheme = charges.scheme and lower(levies.charge) = charges.charge
    inner join {{ ref('int_determinants') }} as determinants on charges.determinant = determinants.determinant
    where levies.account_kind = 'portfolio' and determinants.registers <> '{}'
),

changed as (
    select
        account,
        period_start as from_date,
        period_end as to_date
    from {{ changes(ref('int_sheet_lines')) }}
    union all
    select
        account,
        period_start,
        period_end
    from {{ changes(ref('int_generated_lines')) }}
    where origin = 'entered'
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
    select * from meter_data
    union all
    select
        mprn,
        period_start,
        period_end
    from {{ changes(ref('int_reads_overstated')) }}
    union all
    -- What the operator's messages say of a tariff decides whether a wrong one is only a query.
    select
        mprn,
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_portfolio_messages')) }}
    where duos_tariff is not null
    union all
    select
        mprn,
        {{ first_day() }},
        read_date
    from {{ changes(ref('int_read_messages')) }}
    where exception = 'wrong_tariff'
    union all
    select
        supplier_unit,
        settlement_date,
        settlement_date
    from {{ changes(ref('int_net_demand')) }}
    union all
    select
        supplier_unit,
        settlement_date,
        settlement_date
    from {{ changes(ref('int_sem_determinants')) }}
    union all
    select
        supplier_unit,
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_supplier_units')) }}
    union all
    -- A line with no account adds up the whole portfolio.
    select
        '',
        from_date,
        to_date
    from {{ changes(ref('int_meter_points')) }}
    union all
    select
        '',
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_tariff_groups')) }}
    union all
    select
        '',
        from_date,
        to_date
    from meter_data
    where exists (select 1 from metered_portfolio_charges)
)

select distinct
    account,
    from_date,
    to_date
from changed
where {{ is_update() }}
