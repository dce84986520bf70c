-- The unit's days on which to look for meter points that lack data: those that the SEM has billed. Where over 50,000
-- lack it, whole files have yet to come, and estimating each of them would take minutes.
with dates as (
    select distinct settlement_date from {{ ref('int_lacking_days_touched') }}
),

billed as (
    select distinct
        supplier_unit,
        statement,
        settlement_date
    from ({{ on_days(ref('stg_sem__statements'), 'dates') }}) as amounts
    where (settlement_date, statement) in (select touched.* from {{ ref('int_lacking_days_touched') }} as touched)
)

select
    billed.*,
    statements.known_on,
    ours.jurisdiction,
    profiled.lacking_count as lacking_factor_count,
    ours.lacking_count - profiled.lacking_count as lacking_meter_count,
    exists(
        select 1 from {{ ref('int_interval_totals') }} as totals
        where
            totals.supplier_unit = billed.supplier_unit
            and totals.register = '52'
            and totals.settlement_date between billed.settlement_date - 7 and billed.settlement_date
            and statements.known_on between totals.known_from and totals.known_to
    ) as has_exports
from billed
inner join {{ ref('int_statements') }} as statements
    on billed.settlement_date = statements.settlement_date and billed.statement = statements.statement
inner join {{ ref('int_net_demand') }} as ours
    on
        billed.settlement_date = ours.settlement_date
        and billed.statement = ours.statement
        and billed.supplier_unit = ours.supplier_unit
        and ours.period = 1
cross join
    lateral (
        select coalesce(sum(totals.lacking_count), 0) as lacking_count
        from {{ ref('int_demand_totals') }} as totals
        where
            totals.settlement_date = billed.settlement_date
            and totals.statement = billed.statement
            and totals.supplier_unit = billed.supplier_unit
            and totals.metering is distinct from 'interval'
    ) as profiled
where ours.has_meter_points and ours.lacking_count <= 50000
