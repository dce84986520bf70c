-- Each scheme, tariff, charge and timeslot to be priced: its determinant, the data that this needs, and what the
-- rates table lacks for it.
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
    determinants.account_kinds,
    determinants.rate_units,
    determinants.needs_loss_factors,
    determinants.skips_quarter_hours,
    determinants.registers <> '{}' as is_metered,
    '50' = any(determinants.registers) as needs_import,
    '51' = any(determinants.registers) as needs_reactive,
    '51' = any(determinants.registers || determinants.optional_registers) as uses_reactive,
    'KWH' = any(determinants.read_units) as needs_kwh_reads,
    'KVH' = any(determinants.read_units) as needs_kvarh_reads,
    'KVA' = any(determinants.read_units) as needs_kva_reads,
    -- Meter data, and energy from any source, are measured within the line's timeslot.
    determinants.registers <> '{}' or determinants.quantity_unit = 'kWh' as needs_band,
    price_keys.timeslot = ''
    or price_keys.timeslot in (select bands.timeslot from {{ ref('int_time_bands') }} as bands) as has_band,
    case
        when price_keys.charge = 'vat' then null
        when price_keys.is_tariff_stated and not rated.has_tariff then 'unknown_tariff'
        when determinants.determinant is null then 'unknown_charge'
        when not price_keys.is_tariff_stated then null
        when not rated.has_charge then 'unknown_charge'
        when not rated.has_timeslot then 'unknown_timeslot'
    end as blocking_check
from price_keys
left join {{ ref('int_charges') }} as charges
    on price_keys.scheme = charges.scheme and price_keys.charge = charges.charge
left join {{ ref('int_determinants') }} as determinants on charges.determinant = determinants.determinant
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
