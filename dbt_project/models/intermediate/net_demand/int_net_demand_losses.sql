-- The loss factor of each quarter-hour, by code, on the days whose net demand this build works out.
with needed as (
    select distinct settlement_date as local_date from {{ ref('int_statements_selected') }}
)

{{ daily_loss_factors('needed') }}
