-- The first blocking check that each pricing fails. It is not priced at all.
with rated_days as (
    select
        price_key,
        range_agg({{ days('from_date', 'to_date') }}) as rated_days
    from {{ ref('int_rate_tiers') }}
    group by price_key
),

checked as (
    select
        pricings.pricing_id,
        -- An array of the check's name, the invoice's value, and ours.
        case
            when pricings.account_kind = 'meter_point' and known.mprn is null
                then array['unknown_meter_point', pricings.account]
            when
                pricings.account_kind = 'supplier_unit'
                and pricings.account not in (select units.supplier_unit from {{ ref('int_supplier_units') }} as units)
                then array['unknown_supplier_unit', pricings.account]
            when pricings.origin = 'entered' and pricings.participant is null then array['unknown_recipient']
            when pricings.origin <> 'sheet' and pricings.account_kind = 'meter_point' and pricings.tariff = ''
                then array['unknown_tariff', null, 'no tariff or tariff group']
            when
                pricings.charge <> 'vat' and pricings.serial_number <> '' and not exists (
                    select 1 from {{ ref('int_meters') }} as meters
                    where meters.mprn = pricings.account and meters.serial_number = pricings.serial_number
                )
                then array['unknown_meter', pricings.serial_number, {{ serial_numbers_at('pricings.account') }}]
            when price_keys.blocking_check = 'unknown_tariff' then array['unknown_tariff', pricings.tariff]
            when price_keys.blocking_check = 'unknown_charge' then array['unknown_charge', pricings.charge]
            when price_keys.blocking_check = 'unknown_timeslot' then array['unknown_timeslot', pricings.timeslot]
            when
                not price_keys.has_band and price_keys.needs_band and (
                    pricings.account_kind <> 'meter_point' or exists (
                        select 1 from {{ ref('int_meter_points') }} as meter_points
                        where
                            meter_points.mprn = pricings.account
                            and meter_points.is_supplied
                            and meter_points.metering = 'interval'
                            and meter_points.from_date <= pricings.period_end
                            and meter_points.to_date >= pricings.period_start
                    )
                )
                then array['unknown_timeslot', pricings.timeslot, 'no time band']
            when (rated_days.rated_days @> {{ days('pricings.period_start', 'pricings.period_end') }}) is not true
                then array[
                    'missing_rate',
                    pricings.charge,
                    'no rate on ' || lower(
                        datemultirange({{ days('pricings.period_start', 'pricings.period_end') }})
                        - coalesce(rated_days.rated_days, '{}')
                    )
                ]
        end as fault
    from {{ ref('int_pricings') }} as pricings
    inner join {{ ref('int_price_keys') }} as price_keys on pricings.price_key = price_keys.price_key
    left join rated_days on pricings.price_key = rated_days.price_key
    -- A known meter point's timeline has one row for any day.
    left join {{ ref('int_meter_points') }} as known
        on pricings.account = known.mprn and pricings.period_end between known.from_date and known.to_date
)

select
    pricing_id,
    fault[1] as check_name,
    fault[2] as invoiced_value,
    fault[3] as our_value
from checked
where fault is not null
