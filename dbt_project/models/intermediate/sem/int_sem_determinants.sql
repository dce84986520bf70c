-- The volume that the market billed, for each supplier unit, statement and half-hour. The latest file wins.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_sem_determinants_touched', 'slice_by': ['settlement_date']},
    indexes=[{'columns': ['settlement_date']}],
) }}

with sent as (
    {{ on_days(ref('stg_sem__determinants'), ref('int_sem_determinants_touched')) }}
)

select distinct
    supplier_unit,
    statement,
    settlement_date,
    {{ period_of('interval_start') }} as period,
    net_demand_mwh
from {{ latest_file_wins('sent', 'supplier_unit, statement, interval_start') }}
