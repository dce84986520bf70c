-- Everything to be priced, by its origin: a backing `sheet`, an invoice that a person `entered`, or the `estimate`
-- of a month, which stands for the bills that have not come yet.
{{ config(materialized='incremental') }}

with sent as (
    select * from {{ ref('stg_duos__invoices') }}
    union all
    select * from {{ ref('stg_ni_uos__invoices') }}
    union all
    select * from {{ ref('int_tuos_invoices') }}
    union all
    select * from {{ ref('stg_emr__invoices') }}
),

-- An invoice that is sent again replaces the earlier one by its own timestamp, whichever was loaded first. Of equal
-- stamps the later received wins. Loading a file reports which one won, so both use the database function
-- ops.invoice_precedence().
sheets as (
    select distinct on (sent.scheme, sent.sender, sent.invoice_number) sent.*
    from sent
    inner join {{ ref('stg_ops__files') }} as files on sent.file_id = files.file_id
    order by
        sent.scheme asc, sent.sender asc, sent.invoice_number asc,
        ops.invoice_precedence(sent.issued_at, sent.file_id) desc
),

entered as (
    select distinct on (scheme, invoice_number) *
    from {{ latest_file_wins(ref('stg_reference__entered_invoices'), 'scheme, invoice_number') }}
    order by scheme, invoice_number, line_number
),

invoices as (
    select
        'sheet' as origin,
        scheme,
        sender,
        invoice_number,
        recipient_id,
        invoice_date,
        file_id,
        null as participant,
        null::date as period_start,
        null::date as period_end,
        null::numeric as entered_net,
        null as statement
    from sheets
    union all
    select
        'entered',
        scheme,
        '',
        invoice_number,
        recipient_id,
        invoice_date,
        file_id,
        null,
        period_start,
        period_end,
        invoiced_net,
        statement
    from entered
    union all
    select distinct
        'estimate',
        schemes.scheme,
        'estimate',
        units.participant || to_char(months.month_start, ' YYYY-MM'),
        null,
        months.month_end,
        null::bigint,
        units.participant,
        months.month_start,
        months.month_end,
        null::numeric,
        null
    from {{ ref('int_estimate_months') }} as months
    cross join {{ ref('schemes') }} as schemes
    inner join {{ ref('int_supplier_units') }} as units on schemes.jurisdiction = units.jurisdiction
),

choices as (
    select distinct on (scheme, invoice_number) *
    from {{ ref('stg_ops__statement_choices') }}
    order by scheme asc, invoice_number asc, decision_id desc
)

select
    {{ invoice_id('invoices.scheme', 'invoices.sender', 'invoices.invoice_number') }} as invoice_id,
    invoices.origin,
    invoices.scheme,
    nullif(invoices.sender, '') as sender,
    invoices.invoice_number,
    invoices.recipient_id,
    invoices.invoice_date,
    invoices.period_start,
    invoices.period_end,
    invoices.entered_net,
    invoices.file_id,
    files.file_name,
    coalesce(invoices.participant, recipients.participant) as participant,
    coalesce(choices.statement, invoices.statement, schemes.default_statement) as statement,
    schemes.jurisdiction,
    schemes.currency,
    schemes.tariff_kind,
    -- Invoices are in order of date, then of number, where 999 comes before 1000. An estimate follows them all.
    case
        when invoices.origin = 'estimate' then '~'
        when invoices.invoice_number ~ '^[0-9]{1,16}$'
            then to_char(invoices.invoice_date, 'YYYYMMDD') || lpad(invoices.invoice_number, 16, '0')
        else to_char(invoices.invoice_date, 'YYYYMMDD') || invoices.invoice_number
    end collate "C" as invoice_order  -- noqa: RF02
from invoices
inner join {{ ref('schemes') }} as schemes on invoices.scheme = schemes.scheme
left join {{ ref('stg_ops__files') }} as files on invoices.file_id = files.file_id
left join choices on invoices.scheme = choices.scheme and invoices.invoice_number = choices.invoice_number
left join {{ ref('int_recipients') }} as recipients
    on
        invoices.recipient_id = recipients.recipient_id
        and invoices.invoice_date between recipients.from_date and recipients.to_date
