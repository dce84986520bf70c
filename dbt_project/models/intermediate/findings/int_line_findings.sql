-- The findings on single lines, and on a DUoS record's net. Each carries VAT at our rate, if its record states VAT.
{{ config(materialized='ephemeral') }}

with lines as not materialized (
    select * from {{ ref('int_lines_weighed') }}
),

record_nets as (
    select
        record_id,
        sum(invoiced_amount) as net_amount
    from lines
    where
        not is_vat and record_id in (
            select outside.record_id from lines as outside
            where outside.line_id is null
        )
    group by record_id
)

select
    lines.record_id,
    lines.invoice_id,
    lines.line_id,
    lines.line_number,
    lines.account,
    lines.period_start,
    lines.period_end,
    lines.charge,
    lines.timeslot,
    lines.statement,
    found.*,
    {{ round_money('found.net_amount * lines.vat_rate') }} as vat_amount
from lines
left join record_nets on lines.record_id = record_nets.record_id
cross join
    lateral (
        select
            'charge',
            lines.cause,
            case when lines.variance is null then 'at_least' else 'exact' end,
            lines.charge_amount,
            lines.invoiced_amount,
            lines.invoiced_amount - lines.charge_amount,
            lines.bounds_working
        where lines.charge_amount is not null and lines.line_id is not null
        union all
        select
            'record_total',
            lines.cause,
            'exact',
            lines.charge_amount,
            record_nets.net_amount,
            record_nets.net_amount - lines.charge_amount,
            format(
                'The record''s net is %s, and its charges add up to %s.',
                record_nets.net_amount, record_nets.net_amount - lines.invoiced_amount
            ) || case
                when lines.shadow_amount = 0 then ''
                else format(' The net of the record that it cancels was its charges plus %s.', -lines.shadow_amount)
            end
        where lines.charge_amount is not null and lines.line_id is null
        union all
        select
            'tariff',
            'wrong_tariff',
            case when lines.is_tariff_supported then 'query' else 'exact' end,
            lines.tariff_amount,
            lines.billed_tariff_amount,
            lines.our_tariff_amount,
            format(
                'On %s our quantities cost %s at the billed tariff, %s, and %s at ours, %s.',
                {{ days_text('lines.wrong_tariff_days') }},
                lines.billed_tariff_amount, lines.tariff, lines.our_tariff_amount, lines.our_tariffs
            ) || case when lines.is_tariff_supported then ' The operator''s messages give the billed one.' else '' end
        where lines.tariff_amount is not null
        union all
        select
            'not_supplied',
            'not_supplied',
            'query',
            lines.unsupplied_amount,
            lines.invoiced_amount,
            lines.invoiced_amount - lines.unsupplied_amount,
            format(
                'The meter point was not ours on %s, which is %s of the line''s %s days. That share of %s is %s.',
                {{ days_text('lines.unsupplied_days') }},
                {{ day_count('lines.unsupplied_days') }},
                lines.period_end - lines.period_start + 1, lines.invoiced_amount, lines.unsupplied_share_amount
            ) || case
                when lines.unsupplied_amount = lines.unsupplied_share_amount then ''
                else format(' The overcharge on this line leaves only %s.', lines.unsupplied_amount)
            end
        where lines.unsupplied_amount is not null
        union all
        select
            'reading',
            'reading',
            'query',
            lines.excess_amount,
            lines.invoiced_amount,
            lines.invoiced_amount - lines.excess_amount,
            lines.reading_working
        where lines.excess_amount is not null
        union all
        select
            'charge',
            'division',
            'query',
            lines.division_amount,
            lines.invoiced_amount,
            lines.invoiced_amount - lines.division_amount,
            lines.bounds_working
        where lines.division_amount is not null
    ) as found (kind, cause, certainty, net_amount, billed_amount, our_amount, working)
where
    coalesce(
        lines.charge_amount, lines.tariff_amount, lines.unsupplied_amount, lines.excess_amount, lines.division_amount
    ) is not null
