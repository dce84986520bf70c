-- What is wrong or in doubt on each questioned line, before VAT, and our rate of VAT for its record. Each amount is
-- null unless it makes a finding. A cancelled line makes none.
with settings as (
    select tolerance from {{ ref('stg_ops__build') }}
),

lines as (
    select * from {{ ref('int_lines_questioned') }}
),

-- The rate is looked up afresh, because a cancellation's VAT line is not priced.
vat_rates as (
    select distinct on (lines.record_id)
        lines.record_id,
        rates.rate * coalesce(rates.factor, 1) as vat_rate
    from lines
    inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
    inner join {{ ref('int_rates') }} as rates
        on
            invoices.scheme = rates.scheme
            and rates.tariff in (upper(lines.tariff), '')
            and rates.timeslot in (lines.timeslot, '')
            and invoices.invoice_date between rates.from_date and rates.to_date
    where
        lines.is_vat and rates.charge = 'vat' and rates.per = 'fraction'
        and coalesce(rates.tier_from, 0) = 0 and rates.tier_to is null
    order by lines.record_id asc, rates.tariff desc, rates.timeslot desc, lines.line_id asc
),

unsupplied as (
    select
        line_id,
        sum(run_end - run_start + 1) as day_count,
        range_agg({{ days('run_start', 'run_end') }}) as unsupplied_days
    from {{ ref('int_line_days') }}
    where not is_supplied
    group by line_id
),

compared as (
    select
        lines.*,
        vat_rates.vat_rate,
        unsupplied.unsupplied_days,
        settings.tolerance,
        case
            when lines.is_cancelled or lines.is_vat then null
            when lines.variance is not null then case when lines.cause <> 'match' then nullif(lines.variance, 0) end
            when lines.reason <> 'missing_data' then null
            when lines.invoiced_amount > lines.shadow_high_amount + settings.tolerance
                then lines.invoiced_amount - lines.shadow_high_amount
            when lines.invoiced_amount < lines.shadow_low_amount - settings.tolerance
                then lines.invoiced_amount - lines.shadow_low_amount
        end as difference_amount,
        case
            when not lines.is_cancelled and lines.cause <> 'match'
                then greatest(lines.shadow_amount - lines.invoiced_amount, 0)
        end as short_amount,
        case when not lines.is_cancelled then nullif(lines.division_query_amount, 0) end as division_amount,
        case
            when lines.variance is null and not lines.is_cancelled
                then {{ round_money(divide(
                    'lines.invoiced_amount * unsupplied.day_count', 'lines.period_end - lines.period_start + 1'
                )) }}
        end as unsupplied_share_amount
    from lines
    cross join settings
    left join vat_rates on lines.record_id = vat_rates.record_id
    left join unsupplied on lines.line_id = unsupplied.line_id
),

-- Where a read states more than its readings give, either may be right. So what a bill falls short of the read is first
-- taken to be that excess, left unbilled. The lines of a closed set divide their reads, and are weighed together.
pooled as (
    select
        *,
        sum(reading_amount) over pool as pool_excess_amount,
        coalesce(sum(short_amount) over pool, 0) as pool_short_amount,
        sum(greatest(-difference_amount, 0)) over pool as pool_undercharge_amount,
        -- With several rates or tiers, the excess may cost more than it does at the mean rate.
        sum(greatest(reading_amount, case when is_within_excess then short_amount end)) over pool as pool_doubt_amount
    from compared
    window pool as (partition by coalesce(read_set_id, line_id, record_id))
),

excesses as (
    select
        *,
        case
            when pool_excess_amount > 0
                then {{ round_money(divide(
                    'reading_amount * greatest(pool_excess_amount - pool_short_amount, 0)', 'pool_excess_amount'
                )) }}
            else reading_amount
        end as billed_excess_amount,
        case
            when (difference_amount < 0 and pool_doubt_amount > tolerance) is not true then null
            when pool_undercharge_amount <= pool_doubt_amount + tolerance then difference_amount
            else nullif({{ round_money(divide(
                'difference_amount * pool_doubt_amount', 'pool_undercharge_amount'
            )) }}, 0)
        end as unbilled_excess_amount
    from pooled
),

charges as (
    select
        *,
        nullif(difference_amount - coalesce(unbilled_excess_amount, 0), 0) as charge_amount,
        case when abs(billed_excess_amount) > tolerance then billed_excess_amount end as excess_amount
    from excesses
),

-- The tariffs are compared on the share of our quantity that is not in another finding. That leaves out a read's
-- excess, and as much of a guess at how a read divides as was never billed.
shares as (
    select
        *,
        case
            when shadow_amount > 0 and cause = 'match'
                then greatest(1 - {{ divide('coalesce(excess_amount, 0)', 'shadow_amount') }}, 0)
            when shadow_amount > 0
                then greatest({{ divide(
                    'least(shadow_amount, invoiced_amount - coalesce(charge_amount, 0)) - coalesce(excess_amount, 0)',
                    'shadow_amount'
                ) }}, 0)
            else 1
        end as tariff_share
    from charges
),

-- A wrong tariff is a query on the days on which the operator supports it, and on all if the line has no variance.
tariff_parts as (
    select
        shares.*,
        doubted.*,
        {{ round_money('shares.billed_tariff_amount * shares.tariff_share') }}
        - doubted.billed_query_amount as billed_exact_amount,
        {{ round_money('shares.our_tariff_amount * shares.tariff_share') }}
        - doubted.our_query_amount as our_exact_amount
    from shares
    cross join
        lateral (
            select
                {{ round_money('shares.tariff_share * case
                    when shares.variance is null then shares.billed_tariff_amount else shares.billed_supported_amount
                end') }} as billed_query_amount,
                {{ round_money('shares.tariff_share * case
                    when shares.variance is null then shares.our_tariff_amount else shares.our_supported_amount
                end') }} as our_query_amount
        ) as doubted
),

tariffs as (
    select
        *,
        case
            when abs(billed_exact_amount - our_exact_amount) > tolerance then billed_exact_amount - our_exact_amount
        end as exact_tariff_amount,
        case
            when our_tariff_amount is not null and abs(billed_query_amount - our_query_amount) > tolerance
                then billed_query_amount - our_query_amount
        end as query_tariff_amount
    from tariff_parts
)

select
    *,
    -- Our bounds allow nothing for days that were not ours, so a query may take only what an overcharge leaves.
    nullif(
        case
            when greatest(charge_amount, query_tariff_amount) > 0 and unsupplied_share_amount > 0
                then least(
                    unsupplied_share_amount,
                    greatest(invoiced_amount - coalesce(charge_amount, 0) - coalesce(query_tariff_amount, 0), 0)
                )
            else unsupplied_share_amount
        end,
        0
    ) as unsupplied_amount,
    coalesce(reason, case
        when coalesce(excess_amount, unbilled_excess_amount, division_amount, query_tariff_amount) is not null
            then 'query'
        when our_tariffs is not null and our_tariff_amount is null then 'wrong_tariff'
    end) as unconfirmed_reason
from tariffs
