-- The aggregated messages that count, and those that wait. An ad hoc message belongs to the day's first ad hoc run
-- that is published on or after its date. Of two for one type, unit, generator and statement, the later stamped counts.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_operator_days_touched', 'slice_by': ['settlement_date']},
    indexes=[{'columns': ['settlement_date']}],
) }}

with placed as (
    select
        aggregates.*,
        units.jurisdiction,
        (
            select statements.statement
            from {{ ref('int_statements') }} as statements
            where
                statements.settlement_date = aggregates.settlement_date
                and statements.run = runs.run
                and (runs.run <> 'ADHOC' or statements.known_on >= {{ local_date('aggregates.market_timestamp') }})
            order by statements.known_on, statements.statement
            limit 1
        ) as statement
    from {{ ref('stg_messages__aggregates') }} as aggregates
    left join {{ ref('settlement_runs') }} as runs on aggregates.run in (runs.run, runs.roi_run)
    left join {{ ref('int_supplier_units') }} as units on aggregates.supplier_unit = units.supplier_unit
    where
        aggregates.is_loss_adjusted
        and aggregates.settlement_date in (
            select touched.settlement_date from {{ ref('int_operator_days_touched') }} as touched
        )
),

ranked as (
    select
        *,
        case
            when jurisdiction is null then 'unknown_supplier_unit'
            when statement is null then 'no_calendar_entry'
        end as exception,
        rank() over (
            partition by message_type, supplier_unit, generator_id, settlement_date, statement
            order by market_timestamp desc, sha256 desc, message_number desc
        ) as recency
    from placed
)

select
    supplier_unit,
    jurisdiction,
    settlement_date,
    statement,
    run,
    message_type,
    generator_id,
    load_profile,
    loss_factor_code,
    tariff,
    is_detail,
    interval_minutes,
    interval_values,
    market_timestamp,
    file_id,
    line_number,
    exception
from ranked
where recency = 1 or exception is not null
