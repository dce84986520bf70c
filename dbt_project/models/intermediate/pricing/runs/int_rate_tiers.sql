-- The rate for each price key and run of days, with a row for each tier. A blank tariff or timeslot in the rates
-- table stands for any, and a named one wins, the tariff first. Days without a rate have no row.
with rates as (
    select
        rates.*,
        units.quantity_divisor,
        units.rate_period,
        row_number() over () as rate_id
    from {{ ref('int_rates') }} as rates
    inner join {{ ref('rate_units') }} as units on rates.per = units.per
),

candidates as (
    select
        price_keys.price_key,
        day.local_date,
        rates.rate_id,
        rates.rate_period,
        rank() over (
            partition by price_keys.price_key, day.local_date order by rates.tariff = '', rates.timeslot = ''
        ) as preference
    from {{ ref('int_price_keys') }} as price_keys
    inner join rates
        on
            price_keys.scheme = rates.scheme
            and price_keys.charge = rates.charge
            and rates.tariff in (price_keys.tariff, '')
            and rates.timeslot in (price_keys.timeslot, '')
    cross join
        lateral unnest(price_keys.priced_days * datemultirange({{ days('rates.from_date', 'rates.to_date') }})) as run
    cross join lateral {{ each_day('lower(run)', '(upper(run) - 1)') }} as day
),

daily as (
    select
        price_key,
        local_date,
        array_agg(rate_id order by rate_id) as rate_ids,
        -- A monthly rate gives another daily rate in each month.
        case when bool_or(rate_period = 'month') then date_trunc('month', local_date::timestamp)::date end as rate_month
    from candidates
    where preference = 1
    group by price_key, local_date
),

runs as (
    select
        price_key,
        rate_ids,
        rate_month,
        unnest(range_agg({{ days('local_date', 'local_date') }})) as run
    from daily
    group by price_key, rate_ids, rate_month
)

select
    dense_rank() over (order by runs.price_key, runs.run) as rate_run_id,
    runs.price_key,
    lower(runs.run) as from_date,
    upper(runs.run) - 1 as to_date,
    rates.rate,
    rates.per,
    coalesce(rates.factor, 1) as factor,
    rates.tier_from,
    rates.tier_to,
    rates.quantity_divisor,
    case rates.rate_period
        when 'year' then 365
        when 'month' then (runs.rate_month + interval '1 month')::date - runs.rate_month
        else 1
    end as rate_divisor,
    rates.file_id as rate_file_id,
    rates.line_number as rate_line_number
from runs
inner join rates on rates.rate_id = any(runs.rate_ids)
