-- Each amount of a statement, with its price and the volume that was bought ahead. The price is the prices table's,
-- else SEMO's imbalance price (which is in euros, so for the Republic only), else the rate of scheme SEM.
with statements as (
    {{ on_days(ref('stg_sem__statements'), ref('int_sem_days_touched')) }}
),

positions_sent as (
    {{ on_days(ref('stg_sem__positions'), ref('int_sem_days_touched')) }}
),

prices as (
    select * from {{ ref('int_sem_prices_selected') }}
),

imbalance as (
    select * from {{ ref('int_sem_imbalance_prices_selected') }}
),

rates as (
    select * from {{ ref('int_sem_rates') }}
),

amounts as (
    select distinct on (supplier_unit, statement, component, interval_start) *
    from {{ latest_file_wins('statements', 'supplier_unit, statement, component, interval_start') }}
    order by supplier_unit, statement, component, interval_start, line_number
),

positions as (
    select distinct
        supplier_unit,
        interval_start,
        position_mwh
    from {{ latest_file_wins('positions_sent', 'supplier_unit, interval_start') }}
),

priced_components as (
    select
        component,
        jurisdiction,
        {{ local_date('interval_start') }} as from_date,
        {{ local_date('interval_start') }} as to_date
    from prices
    union
    select
        'CIMB',
        'ROI',
        {{ local_date('interval_start') }},
        {{ local_date('interval_start') }}
    from imbalance
    union
    select
        component,
        tariff,
        from_date,
        to_date
    from rates
),

-- In a month that is estimated, a component that has a price on any day stands here with no amount on each day
-- that has no statement yet.
expected as (
    select distinct
        ours.supplier_unit,
        ours.statement,
        priced.component,
        ours.settlement_date,
        ours.interval_start
    from {{ ref('int_net_demand') }} as ours
    inner join {{ ref('int_sem_days_touched') }} as touched on ours.settlement_date = touched.settlement_date
    inner join {{ ref('int_estimate_months') }} as months
        on ours.settlement_date between months.month_start and months.month_end
    inner join priced_components as priced
        on
            months.month_end >= priced.from_date
            and months.month_start <= priced.to_date
            and priced.jurisdiction in (ours.jurisdiction, '')
    where
        ours.statement = 'latest'
        and not exists (
            select 1 from amounts
            where
                amounts.supplier_unit = ours.supplier_unit
                and amounts.component = priced.component
                and amounts.settlement_date = ours.settlement_date
        )
),

billed_or_expected as (
    select
        supplier_unit,
        statement,
        component,
        settlement_date,
        interval_start,
        amount,
        file_id,
        line_number
    from amounts
    union all
    select
        *,
        null,
        null,
        null
    from expected
),

described as (
    select
        amounts.*,
        units.participant,
        units.jurisdiction,
        coalesce(charges.determinant, components.determinant) as determinant,
        coalesce(components.invoice_period, 'week') as invoice_period
    from billed_or_expected as amounts
    left join {{ ref('int_supplier_units') }} as units on amounts.supplier_unit = units.supplier_unit
    left join {{ ref('sem_components') }} as components on amounts.component = components.component
    left join
        {{ ref('int_charges') }} as charges
        on charges.scheme = 'SEM' and amounts.component = upper(charges.charge)
)

select
    described.supplier_unit,
    described.participant,
    described.statement,
    described.component,
    described.settlement_date,
    {{ period_of('described.interval_start') }} as period,
    described.interval_start,
    described.invoice_period,
    case described.jurisdiction when 'ROI' then 'EUR' when 'NI' then 'GBP' end as currency,
    described.amount as statement_amount,
    described.file_id,
    described.line_number,
    coalesce(
        prices.price,
        case when described.determinant = 'imbalance' and described.jurisdiction = 'ROI' then imbalance.price end,
        (
            select rates.price from rates
            where
                rates.component = described.component
                and rates.tariff in (described.jurisdiction, '')
                and described.settlement_date between rates.from_date and rates.to_date
            order by rates.tariff desc
            limit 1
        )
    ) as price,
    -- Null for a component that we do not know, which then cannot be checked.
    case described.determinant when 'net_demand' then 0 when 'imbalance' then positions.position_mwh end as position_mwh
from described
left join prices
    on
        described.component = prices.component
        and described.jurisdiction = prices.jurisdiction
        and described.interval_start = prices.interval_start
left join positions
    on described.supplier_unit = positions.supplier_unit and described.interval_start = positions.interval_start
left join imbalance on described.interval_start = imbalance.interval_start
