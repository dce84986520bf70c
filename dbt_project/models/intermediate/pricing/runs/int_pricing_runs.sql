-- What each determinant measures: the runs of days on which a pricing has one rate and one meter point row.
-- Repeated days are left out, and so is a line with no supplied day, which comes to nothing.
with rate_runs as (
    select distinct on (rate_run_id)
        rate_run_id,
        price_key,
        from_date,
        to_date,
        per
    from {{ ref('int_rate_tiers') }}
    order by rate_run_id, tier_from
),

line_days as not materialized (
    select * from {{ ref('int_line_days') }}
),

repeated as (
    select * from {{ ref('int_lines_repeated') }}
),

billable_days as (
    select
        line_days.*,
        line_days.run_start as from_date,
        line_days.run_end as to_date,
        false as has_repeated_days
    from line_days
    where
        not exists (
            select 1 from repeated
            where repeated.line_id = line_days.line_id
        )
    union all
    select
        line_days.*,
        lower(run),
        upper(run) - 1,
        true
    from line_days
    inner join repeated on line_days.line_id = repeated.line_id
    cross join
        lateral unnest(
            datemultirange({{ days('line_days.run_start', 'line_days.run_end') }}) - repeated.repeated_days
        ) as run
),

runs as (
    select
        pricings.pricing_id,
        pricings.timeslot,
        pricings.serial_number,
        pricings.account_kind,
        pricings.origin,
        pricings.statement,
        pricings.read_kwh,
        pricings.period_start as line_start,
        pricings.period_end as line_end,
        pricings.period_end - pricings.period_start + 1 as line_day_count,
        price_keys.determinant,
        price_keys.parameter,
        price_keys.parameter_text,
        pricings.account_kind = any(price_keys.account_kinds) as is_measurable,
        price_keys.is_metered,
        price_keys.needs_import,
        price_keys.needs_reactive,
        price_keys.uses_reactive,
        price_keys.needs_kwh_reads,
        price_keys.needs_kvarh_reads,
        price_keys.needs_kva_reads,
        price_keys.needs_loss_factors,
        price_keys.skips_quarter_hours,
        rate_runs.rate_run_id,
        rate_runs.per,
        billable_days.account,
        billable_days.is_supplied,
        billable_days.has_repeated_days,
        billable_days.metering,
        billable_days.mic_kva,
        billable_days.jurisdiction,
        billable_days.loss_factor_code,
        billable_days.meter_point_file_id,
        billable_days.meter_point_line_number,
        greatest(billable_days.from_date, rate_runs.from_date) as run_start,
        least(billable_days.to_date, rate_runs.to_date) as run_end
    from {{ ref('int_pricings') }} as pricings
    inner join {{ ref('int_price_keys') }} as price_keys on pricings.price_key = price_keys.price_key
    inner join billable_days on pricings.line_id = billable_days.line_id
    inner join rate_runs
        on
            pricings.price_key = rate_runs.price_key
            and billable_days.from_date <= rate_runs.to_date
            and billable_days.to_date >= rate_runs.from_date
    where not exists (
        select 1 from {{ ref('int_pricings_blocked') }} as blocked
        where blocked.pricing_id = pricings.pricing_id
    )
),

counted as (
    select
        *,
        run_end - run_start + 1 as day_count,
        sum(run_end - run_start + 1) filter (where is_supplied) over pricing as supplied_day_count,
        -- Where one MIC is needed, it is that of the last supplied day.
        first_value(mic_kva) over pricing as last_mic_kva
    from runs
    window pricing as (
        partition by pricing_id order by is_supplied desc, run_end desc
        rows between unbounded preceding and unbounded following
    )
)

select
    row_number() over () as run_id,
    *
from counted
where supplied_day_count > 0
