-- Interval sites supplied today whose peak, in their last 12 months of data, is far from their MIC. A site that
-- pays no capacity charge, as a home does not, gains nothing by another MIC and is left out.
{{ config(materialized='view') }}

with sites as (
    select
        points.*,
        published.today,
        published.settings,
        points.jurisdiction || '_DUOS' as scheme,
        (
            select max(sources.read_date) from {{ ref('interval_day_sources') }} as sources
            where
                sources.mprn = points.mprn
                and sources.register = '50'
                and sources.interval_count > 0
                and sources.known_to = {{ last_day() }}
        ) as last_data_date
    from {{ ref('meter_points') }} as points
    cross join {{ published_build() }}
    where
        points.is_supplied
        and points.metering = 'interval'
        and points.mic_kva is not null
        and published.today between points.valid_from and coalesce(points.valid_to, {{ last_day() }})
        and (
            select bool_or(rates.rate <> 0)
            from {{ ref('charges') }} as charges
            inner join {{ ref('rates') }} as rates on charges.scheme = rates.scheme and charges.charge = rates.charge
            where
                charges.scheme = points.jurisdiction || '_DUOS'
                and charges.determinant = 'capacity'
                and (rates.tariff is null or rates.tariff = points.duos_tariff)
                and published.today between rates.valid_from and coalesce(rates.valid_to, {{ last_day() }})
            -- A tariff's own rate comes before one for any tariff.
            group by rates.tariff
            order by rates.tariff nulls last
            limit 1
        )
),

site_channels as not materialized (
    select sources.*
    from sites
    inner join {{ ref('interval_day_sources') }} as sources
        on sites.mprn = sources.mprn and sources.read_date > (sites.last_data_date - interval '12 months')::date
    where sources.register in ('50', '51') and sources.interval_count > 0 and sources.known_to = {{ last_day() }}
),

-- A day's peak is at most what its channels' peaks make together, and a month's is at least any one import peak.
-- So only the few days that could hold their month's peak are read interval by interval.
site_days as (
    select
        mprn,
        read_date,
        bool_or(register = '51') as has_reactive_data,
        sum(peak_watts) filter (where register = '50')::numeric ^ 2
        + coalesce(sum(peak_watts) filter (where register = '51'), 0)::numeric ^ 2
        >= max(max(peak_watts::numeric) filter (where register = '50') ^ 2) over whole_month as could_be_peak
    from site_channels
    group by mprn, read_date
    having bool_or(register = '50')
    window whole_month as (partition by mprn, date_trunc('month', read_date::timestamp))
),

arrays as materialized (
    select
        sources.mprn,
        sources.read_date,
        sources.register,
        sources.interval_minutes,
        sources.watts
    from site_days
    inner join site_channels as sources on site_days.mprn = sources.mprn and site_days.read_date = sources.read_date
    where site_days.could_be_peak
),

quarter_hours as (
    select
        arrays.mprn,
        arrays.read_date,
        sum(slot.watts) filter (where arrays.register = '50')::numeric as watts,
        coalesce(sum(slot.watts) filter (where arrays.register = '51'), 0)::numeric as vars
    from arrays
    cross join lateral unnest(arrays.watts) with ordinality as slot (watts, number)
    cross join lateral generate_series(1, arrays.interval_minutes / 15) as parts (part)
    group by arrays.mprn, arrays.read_date, (slot.number - 1) * arrays.interval_minutes / 15 + parts.part
),

months as (
    select
        mprn,
        round(sqrt(round(max(watts * watts + vars * vars), 12)) * 0.001, 3) as peak_kva
    from quarter_hours
    group by mprn, date_trunc('month', read_date::timestamp)
),

peaks as (
    select
        months.mprn,
        max(months.peak_kva) as peak_kva,
        avg(greatest(months.peak_kva - sites.mic_kva, 0)) as mean_excess_kva,
        ceil(max(months.peak_kva) * (1 + (sites.settings ->> 'mic_headroom')::numeric)) as suggested_mic_kva
    from months
    inner join sites on months.mprn = sites.mprn
    group by months.mprn, sites.settings
),

coverage as (
    select
        mprn,
        min(read_date) as first_data_date,
        count(*) as data_day_count,
        bool_and(has_reactive_data) as has_reactive_data
    from site_days
    group by mprn
),

-- What a kVA costs in a year. A rate per kVA is charged on each monthly bill. One with tiers or a timeslot is unknown.
rates_today as (
    select
        sites.mprn,
        charges.determinant,
        case
            when coalesce(rates.tier_from, rates.tier_to) is null and rates.timeslot is null
                then
                    rates.rate * coalesce(rates.factor, 1) * case
                        when rates.per = 'kVA-day' then 365
                        when rates.per in ('kVA-month', 'kVA') then 12
                        when rates.per = 'kVA-year' then 1
                    end
        end as yearly_rate,
        rank() over (partition by sites.mprn, charges.charge order by rates.tariff is null) as preference
    from sites
    inner join {{ ref('charges') }} as charges on sites.scheme = charges.scheme
    inner join {{ ref('rates') }} as rates on charges.scheme = rates.scheme and charges.charge = rates.charge
    where
        charges.determinant in ('capacity', 'excess_capacity')
        and (rates.tariff is null or rates.tariff = sites.duos_tariff)
        and sites.today between rates.valid_from and coalesce(rates.valid_to, {{ last_day() }})
),

prices as (
    select
        mprn,
        determinant,
        {{ whole_sum('yearly_rate') }} as yearly_rate
    from rates_today
    where preference = 1
    group by mprn, determinant
),

savings as (
    select
        peaks.*,
        {{ round_money('(sites.mic_kva - peaks.suggested_mic_kva) * capacity.yearly_rate') }} as capacity_saving_amount,
        case
            when peaks.mean_excess_kva = 0 then 0.00
            else {{ round_money('peaks.mean_excess_kva * surcharge.yearly_rate') }}
        end as surcharge_saving_amount
    from peaks
    inner join sites on peaks.mprn = sites.mprn
    left join prices as capacity on peaks.mprn = capacity.mprn and capacity.determinant = 'capacity'
    left join prices as surcharge on peaks.mprn = surcharge.mprn and surcharge.determinant = 'excess_capacity'
    where
        peaks.peak_kva < sites.mic_kva * (sites.settings ->> 'mic_low_ratio')::numeric
        or peaks.peak_kva > sites.mic_kva * (sites.settings ->> 'mic_high_ratio')::numeric
)

select
    sites.mprn,
    sites.site_name,
    sites.jurisdiction,
    sites.duos_tariff,
    case when savings.peak_kva > sites.mic_kva then 'mic_too_low' else 'mic_too_high' end as finding,
    sites.mic_kva,
    savings.peak_kva,
    savings.suggested_mic_kva,
    case sites.jurisdiction when 'ROI' then 'EUR' when 'NI' then 'GBP' end as currency,
    savings.capacity_saving_amount,
    savings.surcharge_saving_amount,
    savings.capacity_saving_amount + savings.surcharge_saving_amount as yearly_saving_amount,
    coverage.first_data_date,
    sites.last_data_date,
    coverage.data_day_count,
    coverage.has_reactive_data
from savings
inner join sites on savings.mprn = sites.mprn
inner join coverage on savings.mprn = coverage.mprn
