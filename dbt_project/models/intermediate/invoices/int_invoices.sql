-- An invoice that is sent again replaces the earlier one by its own timestamp, whichever was loaded first.
{{ config(materialized='incremental') }}

with sent as (
    select * from {{ ref('stg_duos__invoices') }}
),

latest as (
    select distinct on (sent.scheme, sent.sender, sent.invoice_number)
        sent.*,
        files.file_name
    from sent
    inner join {{ ref('stg_ops__files') }} as files on sent.file_id = files.file_id
    order by sent.scheme asc, sent.sender asc, sent.invoice_number asc, sent.issued_at desc, files.sha256 desc
)

select
    {{ invoice_id('latest.scheme', 'latest.sender', 'latest.invoice_number') }} as invoice_id,
    latest.scheme,
    latest.sender,
    latest.invoice_number,
    latest.recipient_id,
    latest.invoice_date,
    latest.file_id,
    latest.file_name,
    recipients.participant,
    schemes.jurisdiction,
    schemes.currency,
    schemes.tariff_kind,
    -- Invoices are in order of date, then of number, where 999 comes before 1000.
    sorting.invoice_order
from latest
inner join {{ ref('schemes') }} as schemes on latest.scheme = schemes.scheme
left join {{ ref('int_recipients') }} as recipients
    on
        latest.recipient_id = recipients.recipient_id
        and latest.invoice_date between recipients.from_date and recipients.to_date
cross join
    lateral (
        select
            (to_char(latest.invoice_date, 'YYYYMMDD') || case
                when latest.invoice_number ~ '^[0-9]{1,16}$' then lpad(latest.invoice_number, 16, '0')
                else latest.invoice_number
            end) collate "C" as invoice_order
    ) as sorting
