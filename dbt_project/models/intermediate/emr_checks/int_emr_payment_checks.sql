-- The checks on a file's own money: generator_period, generator_sum, reconciled_rate, contribution_sum, residual_total.
{{ config(materialized='ephemeral') }}

with periods as (
    select
        *,
        round(least(strike_price - reference_price, strike_price) * metered_mwh, 2) as due
    from ({{ in_checked_files(ref('stg_emr__generator_periods')) }}) as sent
),

generators as (
    {{ in_checked_files(ref('stg_emr__generators')) }}
),

contribution_days as (
    select
        *,
        {{ divide('generator_payments', 'total_mwh - total_excluded_mwh - total_green_mwh') }} as due_rate
    from ({{ in_checked_files(ref('stg_emr__contribution_days')) }}) as sent
),

payments as (
    select
        file_id,
        line_number,
        parent_line_number,
        net_payment
    from generators
    union all
    select
        file_id,
        line_number,
        null,
        generator_payments
    from contribution_days
),

payment_sums as (
    select
        file_id,
        parent_line_number,
        '64I' as child_group,
        sum(net_payment) as total,
        count(*) as child_count
    from periods
    group by file_id, parent_line_number
    union all
    select
        file_id,
        parent_line_number,
        '63I',
        sum(net_payment),
        count(*)
    from generators
    group by file_id, parent_line_number
),

contribution_sums as (
    select
        file_id,
        parent_line_number,
        sum(daily_contribution) as contribution,
        sum(daily_adjustment) as adjustment,
        count(*) as child_count
    from contribution_days
    group by file_id, parent_line_number
),

contributions as (
    select
        quarters.file_id,
        quarters.line_number,
        figures.*,
        'its 61I records add up to' as source,
        {{ differs('figures.stated', 'figures.expected', 0.01, 'sums.child_count') }} as is_failed
    from ({{ in_checked_files(ref('stg_emr__quarters')) }}) as quarters
    left join contribution_sums as sums
        on quarters.file_id = sums.file_id and quarters.line_number = sums.parent_line_number
    cross join
        lateral (
            values
            (1, 'The total daily contribution', quarters.total_daily_contribution, sums.contribution),
            (2, 'Its adjustment', quarters.total_daily_adjustment, sums.adjustment)
        ) as figures (position, figure, stated, expected)
)

-- A generator is not paid for hours of negative prices, so there zero passes too.
select
    file_id,
    line_number,
    'generator_period' as check_name,
    {{ differs('net_payment', 'due', 0.01) }} and not (net_payment = 0 and reference_price < 0) as is_failed,
    net_payment::text as stated_value,
    due::text as expected_value,
    case
        when net_payment <> due
            then format('min(%1$s - %2$s, %1$s) x %3$s MWh is %4$s.', strike_price, reference_price, metered_mwh, due)
    end as detail
from periods
union all
select
    payments.file_id,
    payments.line_number,
    'generator_sum',
    {{ differs('payments.net_payment', 'sums.total', 0.01, 'sums.child_count') }},
    payments.net_payment::text,
    sums.total::text,
    format('The payment is %s, but its %s records add up to %s.', payments.net_payment, sums.child_group, sums.total)
from payments
left join payment_sums as sums on payments.file_id = sums.file_id and payments.line_number = sums.parent_line_number
union all
select
    file_id,
    line_number,
    'reconciled_rate',
    abs(reconciled_rate - due_rate) > 0.00001,
    reconciled_rate::text,
    round(due_rate, 5)::text,
    format(
        'Payments of %s over %s MWh are %s.',
        generator_payments, total_mwh - total_excluded_mwh - total_green_mwh, round(due_rate, 5)
    )
from contribution_days
union all
{{ any_figure_fails('contributions', 'contribution_sum') }}
union all
select
    file_id,
    line_number,
    'residual_total',
    {{ differs('total_residual', 'under_delivery_payments - over_delivery_payments', 0.01) }},
    total_residual::text,
    (under_delivery_payments - over_delivery_payments)::text,
    format(
        'Under-delivery payments are %s, and over-delivery payments %s.',
        under_delivery_payments,
        over_delivery_payments
    )
from ({{ in_checked_files(ref('stg_emr__residuals')) }}) as residuals
