-- Each scheme, tariff, charge and timeslot to be priced: its determinant, and what the rates table lacks for it.
with periods as (
    select distinct
        price_key,
        scheme,
        tariff,
        charge,
        timeslot,
        is_tariff_stated,
        period_start,
        period_end
    from {{ ref('int_pricings') }}
),

price_keys as (
    select
        price_key,
        scheme,
        tariff,
        charge,
        timeslot,
        is_tariff_stated,
        range_agg({{ days('period_start', 'period_end') }}) as priced_days
    from periods
    group by price_key, scheme, tariff, charge, timeslot, is_tariff_stated
)

select
    price_keys.*,
    charges.determinant,
    charges.parameter,
    charges.parameter_text,
    price_keys.timeslot = ''
    or price_keys.timeslot in (select bands.timeslot from {{ ref('int_time_bands') }} as bands) as has_band,
    case
        when price_keys.charge = 'vat' then null
        when price_keys.is_tariff_stated and not rated.has_tariff then 'unknown_tariff'
        when (charges.determinant in ('{{ var("determinants") | join("', '") }}')) is not true then 'unknown_charge'
        when not price_keys.is_tariff_stated then null
        when not rated.has_charge then 'unknown_charge'
        when not rated.has_timeslot then 'unknown_timeslot'
    end as blocking_check
from price_keys
left join {{ ref('int_charges') }} as charges
    on price_keys.scheme = charges.scheme and price_keys.charge = charges.charge
cross join
    lateral (
        select
            count(*) filter (where rates.tariff = price_keys.tariff) > 0 as has_tariff,
            count(*) filter (where rates.charge = price_keys.charge) > 0 as has_charge,
            count(*) filter (
                where rates.charge = price_keys.charge and rates.timeslot in (price_keys.timeslot, '')
            ) > 0 as has_timeslot
        from {{ ref('int_charges_rated') }} as rates
        where rates.scheme = price_keys.scheme and rates.tariff in (price_keys.tariff, '')
    ) as rated
