-- A file with two headers is held. If a person releases it, the first names the invoice.
select distinct on (sent.file_id)
    sent.file_id,
    case headers.group_code when '55I' then 'GB_CFD' else 'GB_CM' end as scheme,
    upper(sent.sender) as sender,
    headers.invoice_number,
    headers.party_id as recipient_id,
    sent.created_at as issued_at,
    headers.invoice_date
from {{ source('raw', 'emr_files') }} as sent
inner join {{ ref('stg_ops__files') }} as files on sent.file_id = files.file_id
inner join {{ ref('stg_emr__invoice_headers') }} as headers on sent.file_id = headers.file_id
order by sent.file_id, headers.line_number
