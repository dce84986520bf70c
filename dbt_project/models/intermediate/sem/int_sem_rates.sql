-- The rates of scheme SEM that have no timeslot or tier, as prices for a MWh. A rate's tariff is its jurisdiction.
{{ config(materialized='ephemeral') }}

select
    upper(rates.charge) as component,
    rates.tariff,
    rates.from_date,
    rates.to_date,
    rates.rate * coalesce(rates.factor, 1) * case rates.per when 'MWh' then 1 when 'kWh' then 1000 end as price
from {{ ref('int_rates') }} as rates
where rates.scheme = 'SEM' and rates.timeslot = '' and coalesce(rates.tier_from, rates.tier_to) is null
