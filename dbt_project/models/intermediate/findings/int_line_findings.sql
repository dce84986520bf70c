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
            'exact',
            lines.exact_tariff_amount,
            lines.billed_exact_amount,
            lines.our_exact_amount,
            format(
                'On %s our quantities cost %s at the billed tariff, %s, and %s at ours, %s.',
                {{ days_text("lines.wrong_tariff_days - coalesce(lines.supported_days, '{}')") }},
                lines.billed_exact_amount, lines.tariff, lines.our_exact_amount, lines.our_tariffs
            ) || case
                when lines.supported_days is null then ''
                else ' That is their share by days. On the others, the operator''s messages give the billed tariff.'
            end || case when lines.tariff_share < 1 then ' Energy that a read overstates is left out.' else '' end
        where lines.exact_tariff_amount is not null
        union all
        select
            'tariff',
            'wrong_tariff',
            'query',
            lines.query_tariff_amount,
            lines.billed_query_amount,
            lines.our_query_amount,
            format(
                'On %s our quantities cost %s at the billed tariff, %s, and %s at ours, %s.',
                {{ days_text(
                    'case when lines.variance is null then lines.wrong_tariff_days else lines.supported_days end'
                ) }},
                lines.billed_query_amount, lines.tariff, lines.our_query_amount, lines.our_tariffs
            ) || case
                when lines.variance is null then ' Our data does not settle the line''s quantity, so this is a query.'
                else ' The operator''s messages give the billed one.'
            end || case when lines.tariff_share < 1 then ' Energy that is unbilled or in doubt is left out.' else '' end
        where lines.query_tariff_amount is not null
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
            lines.reading_working || case
                when lines.excess_amount = lines.reading_amount then ''
                else format(' That is %s, of which only %s was billed.', lines.reading_amount, lines.excess_amount)
            end
        where lines.excess_amount is not null
        union all
        select
            'reading',
            'unbilled_excess',
            'query',
            lines.unbilled_excess_amount,
            lines.invoiced_amount,
            lines.invoiced_amount - lines.unbilled_excess_amount,
            format(
                '%s The bill leaves out %s of the excess, which is an undercharge only if the readings are wrong.',
                coalesce(lines.reading_working, 'A read in this line''s set states more than its readings give.'),
                -lines.unbilled_excess_amount
            )
        where lines.unbilled_excess_amount is not null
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
        lines.charge_amount, lines.exact_tariff_amount, lines.query_tariff_amount, lines.unsupplied_amount,
        lines.excess_amount, lines.unbilled_excess_amount, lines.division_amount
    ) is not null
