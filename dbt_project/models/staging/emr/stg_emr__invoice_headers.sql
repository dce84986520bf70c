select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    upper(fields ->> 'party_id') as party_id,
    fields ->> 'invoice_number' as invoice_number,
    (fields ->> 'invoice_date')::date as invoice_date,
    (fields ->> 'payment_date')::date as payment_date,
    (fields ->> 'invoice_total')::numeric as invoice_total
from {{ source('raw', 'emr_records') }}
where group_code in ('55I', '71I')
