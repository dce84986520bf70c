-- The checks against figures from outside the file, and the invoice's total. They read no half-hourly records and so
-- are cheap: all are made again whenever their data may have changed.
{{ config(materialized='incremental', meta={'notes_changes': false}) }}

with published as (
    select
        settlement_date,
        cfd_id,
        min(payment_amount) as payment_amount
    from {{ latest_file_wins(ref('stg_reference__cfd_generation'), 'settlement_date, cfd_id') }}
    group by settlement_date, cfd_id
),

totals as (
    select
        invoice_id,
        sum(invoiced_amount) as amount,
        count(*) as line_count
    from {{ ref('int_emr_lines') }}
    group by invoice_id
),

made as (
    select * from {{ ref('int_emr_own_demand_checks') }}
    union all
    select
        headers.file_id,
        headers.line_number,
        'invoice_total',
        {{ differs('headers.invoice_total', 'totals.amount', 0.01, 'totals.line_count') }},
        headers.invoice_total::text,
        totals.amount::text,
        format('The total is %s, but the lines add up to %s.', headers.invoice_total, totals.amount)
    from {{ ref('stg_emr__invoice_headers') }} as headers
    inner join {{ ref('int_emr_invoices') }} as invoices on headers.file_id = invoices.file_id
    left join totals on invoices.invoice_id = totals.invoice_id
    union all
    select
        file_id,
        line_number,
        'published_rate',
        rate <> published_rate,
        rate::text,
        published_rate::text,
        format('The rates table has %s for the %s on %s.', published_rate, charge, settlement_date)
    from {{ ref('int_emr_levy_days') }}
    union all
    select
        file_id,
        line_number,
        'published_total',
        is_failed,
        stated_total::text,
        published_total::text,
        format('The total is %s, but the rates table has %s.', stated_total, published_total)
    from {{ ref('int_emr_published_totals') }}
    union all
    select
        file_id,
        line_number,
        'interest_rate',
        is_failed,
        stated_percent::text,
        expected_percent::text,
        format(
            'The rate due is 5 plus the Bank Rate of %s set on %s. Our last Bank Rate row is of %s.',
            expected_percent - 5, bank_rate_date, last_bank_rate_date
        )
    from {{ ref('int_emr_interest_rates') }}
    union all
    select
        generators.file_id,
        generators.line_number,
        'generator_published',
        abs(generators.net_payment - published.payment_amount) > 1,
        generators.net_payment::text,
        published.payment_amount::text,
        format('LCCC published %s for %s on %s.', published.payment_amount, generators.cfd_id, parents.settlement_date)
    from {{ ref('stg_emr__generators') }} as generators
    inner join {{ ref('stg_emr__contribution_days') }} as parents
        on generators.file_id = parents.file_id and generators.parent_line_number = parents.line_number
    left join published
        on parents.settlement_date = published.settlement_date and upper(generators.cfd_id) = published.cfd_id
)

{{ tally_checks('made') }}
