with needed as (
    select distinct settlement_date as local_date from {{ ref('int_statements_selected') }}
)

{{ daily_loss_factors('needed') }}
