-- What the market has still to bill or credit if it comes to agree with our latest figures, at each component's price.
{{ config(materialized='view') }}

with half_hours as (
    select
        latest.supplier_unit,
        latest.settlement_date,
        billed.component,
        billed.currency,
        latest.market_statement,
        latest.internal_status,
        latest.internal_mwh,
        latest.statement_mwh,
        round((latest.internal_mwh - latest.statement_mwh) * billed.price, 2) as amount
    from {{ ref('net_demand') }} as latest
    left join {{ ref('sem_variances') }} as billed
        on
            latest.supplier_unit = billed.supplier_unit
            and latest.settlement_date = billed.settlement_date
            and latest.period = billed.period
            and latest.market_statement = billed.statement
    where latest.statement = 'latest' and latest.market_statement is not null
)

select
    supplier_unit,
    settlement_date,
    component,
    currency,
    market_statement,
    internal_status,
    sum(internal_mwh) as internal_mwh,
    sum(statement_mwh) as statement_mwh,
    case when internal_status = 'ok' then sum(internal_mwh - statement_mwh) end as resettlement_mwh,
    case when internal_status = 'ok' then {{ whole_sum('amount') }} end as resettlement_amount
from half_hours
group by supplier_unit, settlement_date, component, currency, market_statement, internal_status
