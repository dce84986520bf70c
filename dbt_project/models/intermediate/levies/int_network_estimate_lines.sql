-- What a month's network bills should come to list: each charge that has a rate at the account's tariff.
-- A tariff may have rates for timeslots that are alternatives (24H, or day and night), so each charge takes the first
-- of: the timeslots of the meter point's reads and usage factors; those it was last billed in; 24H; all that are rated.
{{ config(materialized='ephemeral') }}

with billed as not materialized (
    select * from {{ ref('int_sheet_lines') }}
    where state = 'normal'
),

accounts as (
    select
        invoice_id,
        scheme,
        mprn as account,
        'meter_point' as account_kind,
        coalesce(tariff, '') as tariff,
        bool_or(metering = 'period') as is_period,
        greatest(min(from_date), period_start) as period_start,
        least(max(to_date), period_end) as period_end
    from {{ ref('int_generated_supply') }}
    where
        origin = 'estimate'
        and from_date <= period_end
        and to_date >= period_start
        and (tariff_kind = 'duos' or (tariff_kind = 'tuos' and tariff is not null))
        -- The Republic bills TUoS for period meters by supplier unit.
        and not (scheme = 'ROI_TUOS' and metering = 'period')
    group by invoice_id, scheme, mprn, tariff, period_start, period_end
    union all
    select
        invoices.invoice_id,
        invoices.scheme,
        units.supplier_unit,
        'supplier_unit',
        coalesce((
            select billed.tariff from billed
            where billed.account = units.supplier_unit and billed.scheme = invoices.scheme
            order by billed.invoice_order desc, billed.line_id desc
            limit 1
        ), ''),
        false,
        invoices.period_start,
        invoices.period_end
    from {{ ref('int_invoices') }} as invoices
    inner join {{ ref('int_supplier_units') }} as units
        on invoices.participant = units.participant and invoices.jurisdiction = units.jurisdiction
    where
        invoices.origin = 'estimate'
        and invoices.scheme = 'ROI_TUOS'
        and exists (
            select 1 from {{ ref('int_meter_points') }} as ours
            where
                ours.supplier_unit = units.supplier_unit
                and ours.is_supplied
                and ours.metering = 'period'
                and ours.from_date <= invoices.period_end
                and ours.to_date >= invoices.period_start
        )
),

rated as (
    select distinct
        accounts.*,
        rates.charge,
        rates.timeslot
    from accounts
    left join {{ ref('int_rates') }} as rates
        on
            accounts.scheme = rates.scheme
            and accounts.tariff <> ''
            and rates.tariff in (accounts.tariff, '')
            and rates.charge <> 'vat'
            -- A rate that has run out within the year still names a charge, which then shows as having no rate.
            and accounts.period_end >= rates.from_date
            and rates.to_date >= accounts.period_start - 365
            -- A supplier unit has no MIC, so it is never billed the tariff's charges that are measured against one.
            and not (accounts.account_kind = 'supplier_unit' and (rates.scheme, rates.charge) in (
                select
                    charges.scheme,
                    charges.charge
                from {{ ref('int_charges') }} as charges
                inner join {{ ref('int_determinants') }} as determinants
                    on charges.determinant = determinants.determinant
                where determinants.needs_mic
            ))
),

ranked as (
    select
        *,
        case
            when timeslot = '' then 5
            when is_period and (
                exists (
                    select 1 from {{ ref('int_usage_factor_runs') }} as factors
                    where
                        factors.mprn = rated.account
                        and factors.timeslot = rated.timeslot
                        and factors.known_to = {{ last_day() }}
                        and factors.from_date <= rated.period_end
                        and factors.to_date >= rated.period_start
                )
                or exists (
                    select 1 from {{ ref('int_read_spans') }} as spans
                    where
                        spans.mprn = rated.account
                        and spans.timeslot = rated.timeslot
                        and spans.from_date <= rated.period_end
                        and spans.to_date >= rated.period_start
                )
            ) then 1
            when timeslot = any((
                select array_agg(billed.timeslot) from billed
                where
                    billed.account = rated.account
                    and billed.scheme = rated.scheme
                    and billed.charge_code = rated.charge
                group by billed.period_end
                order by billed.period_end desc
                limit 1
            )::text[]) then 2
            when timeslot = '24H' then 3
            when timeslot like '00%' then 4
            else 4.5
        end as preference
    from rated
),

chosen as (
    select
        *,
        rank() over (partition by invoice_id, account, tariff, charge order by preference) = 1 as is_chosen
    from ranked
)

select
    invoice_id,
    account,
    account_kind,
    tariff,
    -- A tariff without rates still gets a line, so that the estimate shows as incomplete.
    coalesce(charge, 'unknown') as charge,
    coalesce(timeslot, '') as timeslot,
    period_start,
    period_end,
    null::numeric as read_kwh,
    null::uuid as message_id
from chosen
where is_chosen
