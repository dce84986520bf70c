-- Whether each bounded line is in doubt. Such a line has all its reads, but differs from our figure only where that is
-- a guess, so it is `partial` and has no variance.
{{ config(materialized='ephemeral') }}

with prices as (
    select
        pricing_id,
        max(mean_price) - min(mean_price) as price_spread,
        max(greatest(greatest_price, -least_price)) as greatest_price
    from {{ ref('int_runs_bounded') }}
    group by pricing_id
),

compared as (
    select
        bounds.*,
        totals.line_id,
        totals.status,
        totals.unit_scale,
        totals.shadow_amount,
        prices.price_spread,
        prices.greatest_price,
        linked.inside_kwh,
        linked.crossing_kwh,
        linked.crossing_days,
        linked.billed_kwh,
        linked.divided_kwh,
        linked.left_kwh,
        linked.read_set_id,
        linked.set_days,
        linked.set_line_count,
        linked.set_kwh,
        linked.is_last,
        abs(lines.invoiced_amount - totals.shadow_amount)
        - (select build.tolerance from {{ ref('stg_ops__build') }} as build) as excess_amount,
        coalesce(linked.rounding_kwh, 0) as rounding_kwh,
        abs(
            lines.invoiced_quantity / case when lines.is_quantity_in_kwh then 1 else totals.unit_scale end
            - totals.shadow_quantity / totals.unit_scale
        ) as excess_kwh,
        -- The energy that is surely the line's, but may be at any of its rates.
        coalesce(bounds.unplaced_kwh, 0) + case
            when linked.has_crossing_reading or linked.crossing_count > 1
                then abs(linked.divided_kwh - linked.inside_kwh)
            else 0
        end as movable_kwh,
        sum(totals.shadow_amount) over one_set as set_amount,
        sum(bounds.even_amount) over one_set as set_even_amount
    from {{ ref('int_bounds_priced') }} as bounds
    inner join prices on bounds.pricing_id = prices.pricing_id
    inner join {{ ref('int_pricings_totalled') }} as totals on bounds.pricing_id = totals.pricing_id
    inner join {{ ref('int_lines_selected') }} as lines on totals.line_id = lines.line_id
    left join {{ ref('int_lines_linked') }} as linked on bounds.pricing_id = linked.pricing_id
    where totals.status = 'partial' or not lines.is_cancelled
    window one_set as (partition by linked.read_set_id)
)

select
    *,
    case
        when status <> 'ok' or excess_amount <= 0 then null
        when crossing_kwh is not null and read_set_id is null then 'open_set'
        when excess_kwh > greatest(rounding_kwh, 0.5) then null
        when excess_amount <= rounding_kwh * greatest_price then 'rounding'
        when excess_amount <= rounding_kwh * greatest_price + movable_kwh * price_spread then 'rates'
    end as doubt,
    case
        when read_set_id is not null and is_last and set_amount - set_even_amount > greatest(
            0.05 * abs(set_even_amount), (select build.tolerance from {{ ref('stg_ops__build') }} as build)
        ) then set_amount - set_even_amount
    end as division_query_amount
from compared
