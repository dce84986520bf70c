-- Every line of the backing sheets' records on which anything is wrong or unchecked, with the figures that findings
-- and positions need. A record that simply agrees, as nearly all do, is left out here and costs nothing more.
-- `reason` says why a line is unconfirmed. The money outside a DUoS record's lines is one more row, with no line_id.
{{ config(materialized='ephemeral') }}

with judged as not materialized (
    select * from {{ ref('int_lines_judged') }}
    where origin = 'sheet'
),

tariffs as (
    select * from {{ ref('int_tariff_costs') }}
),

readings as (
    select * from {{ ref('int_reading_costs') }}
),

differences as (
    select * from {{ ref('int_differences_standing') }}
),

questioned as (
    select record_id from judged
    where not is_cancelled and (cause <> 'match' or division_query_amount is not null)
    union
    select record_id from judged
    where line_id in (select tariffs.line_id from tariffs)
    union
    select record_id from readings
    union
    select record_id from differences
),

lines as (
    select
        line_id,
        record_id,
        invoice_id,
        line_number,
        account,
        tariff,
        charge,
        timeslot,
        statement,
        state,
        period_start,
        period_end,
        lower(charge) = 'vat' as is_vat,
        is_cancelled,
        cause,
        invoiced_amount,
        shadow_amount,
        variance,
        shadow_low_amount,
        shadow_high_amount,
        bounds_working,
        division_query_amount,
        read_set_id,
        case
            when is_cancelled then null
            when state = 'adjustment' then 'adjustment'
            when variance is not null then null
            when state = 'cancellation' then 'unmatched_cancellation'
            when fault[1] in ('unknown_meter_point', 'unknown_supplier_unit') then 'not_ours'
            when fault is not null then fault[1]
            when lower(charge) = 'vat' then 'several_vat_lines'
            else 'missing_data'
        end as reason
    from judged
    where record_id in (select questioned.record_id from questioned)
),

last_lines as (
    select distinct on (record_id) * from lines
    where record_id in (select differences.record_id from differences)
    order by record_id asc, line_id desc
),

-- Where a whole record is loose money or is not ours, so is its difference.
outside as (
    select
        differences.*,
        coalesce(last_lines.invoice_id, own.invoice_id) as invoice_id,
        coalesce(last_lines.line_number, own.line_number) as line_number,
        coalesce(last_lines.account, own.account) as account,
        coalesce(last_lines.period_start, own.period_start) as period_start,
        coalesce(last_lines.period_end, own.period_end) as period_end,
        differences.difference_amount + differences.reversed_amount as variance,
        case
            when own.is_adjustment then 'adjustment'
            when last_lines.reason in ('unmatched_cancellation', 'not_ours') and differences.reversed_amount = 0
                then last_lines.reason
        end as reason
    from differences
    left join last_lines on differences.record_id = last_lines.record_id
    left join {{ ref('int_record_differences') }} as own on differences.record_id = own.record_id
),

both_kinds as (
    select * from lines
    union all
    select
        null,
        outside.record_id,
        outside.invoice_id,
        outside.line_number,
        outside.account,
        null,
        null,
        null,
        null,
        null,
        outside.period_start,
        outside.period_end,
        false,
        outside.is_cancelled,
        case
            when abs(outside.variance) <= build.tolerance then 'match'
            when outside.reversed_amount <> 0 then 'cancellation'
            else 'arithmetic'
        end,
        outside.difference_amount,
        -outside.reversed_amount,
        case when outside.reason is null then outside.variance end,
        null,
        null,
        null,
        null,
        null,
        outside.reason
    from outside
    cross join {{ ref('stg_ops__build') }} as build
    where outside.invoice_id not in (select left_out.invoice_id from {{ ref('int_invoices_left_out') }} as left_out)
)

select
    both_kinds.*,
    tariffs.our_tariffs,
    tariffs.wrong_tariff_days,
    tariffs.billed_tariff_amount,
    tariffs.our_tariff_amount,
    tariffs.supported_days,
    tariffs.billed_supported_amount,
    tariffs.our_supported_amount,
    readings.reading_amount,
    readings.is_within_excess,
    readings.reading_working
from both_kinds
left join tariffs on both_kinds.line_id = tariffs.line_id and not both_kinds.is_cancelled
left join readings on both_kinds.line_id = readings.line_id
